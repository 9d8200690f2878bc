package dev.reweave.topology;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Leaves a node hanging by one link, so that its operator can detach it. Its neighbours are chained
 * in its place: every path through it still exists, and no neighbour gains more than one link.
 */
public record Drain(String node) implements Target {
  @Override
  public Topology over(Topology current, int maxLinks) {
    Target.requireKnown(Stream.of(node), current);
    int drained = current.names().id(node);
    // Links toward the node come first, so that a directed path through it keeps its direction.
    long[] own =
        LongStream.concat(
                Arrays.stream(current.links()).filter(link -> Links.head(link) == drained),
                Arrays.stream(current.links()).filter(link -> Links.tail(link) == drained))
            .toArray();
    int[] neighbours =
        Arrays.stream(own).mapToInt(link -> Links.otherEnd(link, drained)).distinct().toArray();
    long[] chain =
        IntStream.range(1, neighbours.length)
            .filter(at -> current.count(neighbours[at - 1], neighbours[at]) == 0)
            .mapToLong(at -> Links.of(neighbours[at - 1], neighbours[at]))
            .toArray();
    return current.changed(chain, Arrays.stream(own).skip(1).toArray());
  }
}
