package dev.reweave.supervisor.links;

import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.stream.LongStream;

/** Two nodes, with the lower name first. */
public record Pair(String source, String target) {
  public static Pair of(String one, String other) {
    return one.compareTo(other) <= 0 ? new Pair(one, other) : new Pair(other, one);
  }

  static Pair of(long link, NodeNames names) {
    return of(names.name(Links.tail(link)), names.name(Links.head(link)));
  }

  /** Nothing unless both are among the names. */
  LongStream on(NodeNames names) {
    return names.id(source) < 0 || names.id(target) < 0
        ? LongStream.empty()
        : LongStream.of(Links.pair(names.id(source), names.id(target)));
  }

  boolean isLinkedIn(Topology topology) {
    return on(topology.names())
        .anyMatch(
            link ->
                topology.count(Links.tail(link), Links.head(link))
                        + topology.count(Links.head(link), Links.tail(link))
                    > 0);
  }
}
