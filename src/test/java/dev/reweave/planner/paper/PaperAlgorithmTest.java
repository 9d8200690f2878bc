package dev.reweave.planner.paper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.planner.Instances;
import dev.reweave.planner.Monitor;
import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Replay;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PaperAlgorithmTest {
  @Test
  void plansAreSoundAndEachHalfKeepsToTheProvedCount() {
    Seeded.check(
        "paper plans",
        Seeded.upTo(1500),
        random -> {
          Instance instance = Instances.random(random, 16);
          PaperAlgorithm paper = new PaperAlgorithm(instance);
          Instances.assertSound(instance, paper.steps);
          int perForestLink = instance.directed ? 4 : 2;
          assertThat(paper.addingSteps)
              .isLessThanOrEqualTo(
                  perForestLink * paper.addingForest.links.length
                      + (instance.directed ? 7 : 3) * instance.missing.length);
          assertThat(paper.steps.size() - paper.addingSteps)
              .isLessThanOrEqualTo(
                  perForestLink * paper.removingForest.links.length
                      + (instance.directed ? 4 : 3) * instance.excess.length);
        });
  }

  @Test
  void forestIsWithinTwiceTheOptimumAndItsBoundIsBelowIt() {
    Seeded.check(
        "Steiner forests",
        1000,
        random -> {
          int size = 2 + random.nextInt(9);
          long[] links = Graphs.connected(random, size, random.nextInt(4), false).links();
          long[] pairs =
              LongStream.generate(() -> Graphs.randomLink(random, size))
                  .limit(1 + random.nextInt(3))
                  .toArray();
          SteinerForest forest = new SteinerForest(size, links, pairs, Monitor.NONE);
          int optimum =
              IntStream.range(0, 1 << links.length)
                  .filter(
                      chosen ->
                          joins(
                              size,
                              IntStream.range(0, links.length)
                                  .filter(at -> (chosen >> at & 1) == 1)
                                  .mapToLong(at -> links[at])
                                  .toArray(),
                              pairs))
                  .map(Integer::bitCount)
                  .min()
                  .orElseThrow();
          assertThat(joins(size, forest.links, pairs)).isTrue();
          assertThat(links).contains(Graphs.empty(size, false).withLinks(forest.links).links());
          assertThat(forest.lowerBound).isLessThanOrEqualTo(optimum);
          assertThat(forest.links.length).isLessThanOrEqualTo(2 * forest.lowerBound);
        });
  }

  @Test
  void largerForestsStayWithinTwiceTheirOwnBound() {
    Seeded.check(
        "larger Steiner forests",
        300,
        random -> {
          long[] links = Graphs.connected(random, 400, random.nextInt(200), false).links();
          long[] pairs =
              LongStream.generate(() -> links[random.nextInt(links.length)])
                  .limit(40)
                  .map(link -> random.nextInt(4) == 0 ? Graphs.randomLink(random, 400) : link)
                  .toArray();
          SteinerForest forest = new SteinerForest(400, links, pairs, Monitor.NONE);
          assertThat(joins(400, forest.links, pairs)).isTrue();
          assertThat(forest.links.length).isBetween(forest.lowerBound, 2 * forest.lowerBound);
        });
  }

  @Test
  void pathOfOneMillionNodesOverflowsNoStack() {
    int size = 1_000_000;
    Topology path =
        Graphs.empty(size, false)
            .withLinks(
                IntStream.range(1, size).mapToLong(node -> Links.of(node - 1, node)).toArray());
    Instance instance =
        new Instance(
            path,
            path.changed(new long[] {Links.of(0, size - 1)}, new long[0]),
            Constraints.NONE,
            Monitor.NONE);
    Steps steps = new PaperAlgorithm(instance).steps;
    Replay.of(instance, steps, null);
    assertThat(steps.size()).isBetween(size - 2, 2 * size + 1);
  }

  private static boolean joins(int size, long[] links, long[] pairs) {
    DisjointSets sets = new DisjointSets(size);
    Arrays.stream(links).forEach(link -> sets.union(Links.tail(link), Links.head(link)));
    return Arrays.stream(pairs)
        .allMatch(pair -> sets.find(Links.tail(pair)) == sets.find(Links.head(pair)));
  }
}
