package dev.reweave.supervisor.plan.conditions;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.LongStream;

/**
 * The links of an overlay that carry no traffic, as of the last check.
 *
 * @param anyWorking whether any other link passes a check
 * @param lossy the links that work, but lose packets; absent from what earlier releases stored
 */
public record FailingLinks(List<Entry> links, boolean anyWorking, List<Entry> lossy) {
  public static final FailingLinks NONE = new FailingLinks(List.of(), false, List.of());

  public FailingLinks {
    lossy = requireNonNullElse(lossy, List.of());
  }

  /**
   * One pair, with the lower name first.
   *
   * @param since in milliseconds since 1970
   * @param severed whether the two agents cannot reach each other either
   */
  public record Entry(String source, String target, long since, boolean severed) {
    public LongStream on(NodeNames names) {
      return names.id(source) < 0 || names.id(target) < 0
          ? LongStream.empty()
          : LongStream.of(Links.pair(names.id(source), names.id(target)));
    }

    public String describe() {
      return "the link between '" + source + "' and '" + target + "'";
    }
  }

  public Topology removedFrom(Topology topology) {
    Set<Long> failing =
        links.stream()
            .flatMapToLong(link -> link.on(topology.names()))
            .boxed()
            .collect(Collectors.toSet());
    return failing.isEmpty()
        ? topology
        : topology.withLinks(
            Arrays.stream(topology.links())
                .filter(link -> !failing.contains(Links.pair(Links.tail(link), Links.head(link))))
                .toArray());
  }
}
