package dev.reweave.planner.shortest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Replay;
import dev.reweave.planner.model.Shortlist;
import dev.reweave.topology.Links;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HeuristicsTest {
  @Test
  void hubAloneIsSound() {
    Seeded.check(
        "hub sketches",
        3000,
        random -> {
          Instance instance = Instances.random(random, 25);
          PartialPlan partial = PartialPlan.of(instance);
          Replay.of(
              instance, partial.closedWith(HubRouter.sketch(partial.rest()).orElseThrow()), null);
          assertThat(partial.rest().changes())
              .isLessThanOrEqualTo(instance.missing.length + instance.excess.length);
        });
  }

  @Test
  void slidingAlwaysFitsTwoAboveTheUnionWhateverItsBudget() {
    Seeded.check(
        "limited slides",
        Seeded.upTo(5000),
        random -> {
          Instance free = Instances.random(random, 25);
          int headroom = random.nextInt(4) == 0 ? 7 : 2;
          int[] limits =
              Arrays.stream(Links.degrees(free.nodeCount, free.unionLinks()))
                  .map(degree -> degree + headroom)
                  .toArray();
          Instance instance =
              new Instance(
                  free.source, free.target, Constraints.NONE.withOwnLimits(limits), Monitor.NONE);
          Shortlist shortlist = new Shortlist(instance);
          PartialPlan partial = PartialPlan.of(instance);
          if (partial.rest().changes() > 0) {
            Heuristic slide = new SlideThenHub(random.nextInt(9), random.nextBoolean(), 0);
            slide.search(partial, shortlist, random.nextBoolean() ? 1 : 1_000_000);
            new Scaffold(2, slide).search(partial, shortlist, 1_000_000);
            int[] peaks =
                Instances.assertSound(instance, shortlist.choose(0, 0).orElseThrow().steps());
            IntStream.range(0, limits.length)
                .forEach(node -> assertThat(peaks[node]).isLessThanOrEqualTo(limits[node]));
          }
        });
  }
}
