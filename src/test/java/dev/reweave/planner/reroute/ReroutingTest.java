package dev.reweave.planner.reroute;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.Strategy;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.planner.pipeline.Planner;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Topology;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReroutingTest {
  @Test
  void shortensPlansWithinTheLimitsThatTheyKept() {
    AtomicInteger shortened = new AtomicInteger();
    Seeded.check(
        "rerouted plans",
        60,
        random -> {
          Topology source = Graphs.connected(random, 12, random.nextInt(8), false);
          Topology target = Graphs.connected(random, 12, random.nextInt(8), false);
          Steps plan =
              Planner.plan(source, target, Strategy.LIVE, Constraints.NONE, Monitor.NONE).steps();
          int[] limits =
              Instances.assertSound(
                  new Instance(source, target, Constraints.NONE, Monitor.NONE), plan);
          Instance instance =
              new Instance(source, target, Constraints.NONE.withOwnLimits(limits), Monitor.NONE);
          Shortlist shortlist = new Shortlist(instance);
          shortlist.offer(plan);

          Rerouting.improve(instance, shortlist, 0);

          Steps rerouted = shortlist.shortestPlan();
          int[] peaks = Instances.assertSound(instance, rerouted);
          IntStream.range(0, limits.length)
              .forEach(node -> assertThat(peaks[node]).isLessThanOrEqualTo(limits[node]));
          shortened.addAndGet(rerouted.size() < plan.size() ? 1 : 0);
        });
    assertThat(shortened).hasValueGreaterThan(45);
  }
}
