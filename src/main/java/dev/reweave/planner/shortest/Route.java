package dev.reweave.planner.shortest;

import dev.reweave.topology.Links;
import java.util.stream.IntStream;

/**
 * How to make a missing link from an existing one. The path leads from the missing link's tail to
 * its head, and the existing link is the hop that starts at {@code hop}: its ends slide outwards
 * from there.
 *
 * @param consumes whether the link is excess and moves, or stays and is copied
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Route(int[] path, int hop, long link, boolean consumes) {
  /** A link that is on the move cannot also carry its own end. */
  boolean ridesOnItself() {
    long pair = Links.pair(path[hop], path[hop + 1]);
    return consumes
        && IntStream.range(0, path.length - 1)
            .anyMatch(at -> at != hop && Links.pair(path[at], path[at + 1]) == pair);
  }
}
