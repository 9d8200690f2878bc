package dev.reweave.topology;

import dev.reweave.topology.reach.Linkability;
import dev.reweave.topology.reach.PolicyLinks;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Leaves a node hanging by one link, so that its operator can detach it. Its neighbours are chained
 * in its place: every path through it still exists, and no neighbour gains more than one link.
 * Outbound-only neighbours are shared out among the relays of that chain instead.
 */
public record Drain(String node) implements Target {
  @Override
  public Topology over(Topology current, int maxLinks) {
    return over(current, maxLinks, Linkability.ALL);
  }

  @Override
  public Topology over(Topology current, int maxLinks, Linkability linkability) {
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
    long[] added =
        neighbours.length < 2
            ? new long[0]
            : linksAmong(neighbours, current, linkability)
                .filter(link -> current.count(Links.tail(link), Links.head(link)) == 0)
                .toArray();
    int staying =
        IntStream.range(0, own.length)
            .boxed()
            .min(
                Comparator.comparing((Integer at) -> linkability.isFailing(own[at]))
                    .thenComparing(
                        at ->
                            !linkability
                                .demands()
                                .protects(drained, Links.otherEnd(own[at], drained))))
            .orElse(0);
    long[] removed =
        IntStream.range(0, own.length)
            .filter(at -> at != staying)
            .mapToLong(at -> own[at])
            .toArray();
    return PolicyLinks.of(current, current.changed(added, removed), linkability, drained);
  }

  private LongStream linksAmong(int[] neighbours, Topology current, Linkability linkability) {
    int[] outbound = Arrays.stream(neighbours).filter(linkability::isOutboundOnly).toArray();
    IntArrayList chain =
        IntArrayList.toList(
            Arrays.stream(neighbours).filter(next -> !linkability.isOutboundOnly(next)));
    if (outbound.length > 0 && chain.intStream().noneMatch(linkability::isRelay)) {
      chain.add(nearestRelay(current, linkability));
    }
    int[] relays = chain.intStream().filter(linkability::isRelay).toArray();
    return LongStream.concat(
        IntStream.range(1, chain.size())
            .mapToLong(
                at ->
                    Links.of(
                        firstAllowed(
                            chain.getInt(at),
                            IntStream.range(0, at).map(back -> chain.getInt(at - 1 - back)),
                            linkability),
                        chain.getInt(at))),
        IntStream.range(0, outbound.length)
            .mapToLong(
                at ->
                    Links.of(
                        outbound[at],
                        firstAllowed(
                            outbound[at],
                            IntStream.range(at, at + relays.length)
                                .map(turn -> relays[turn % relays.length]),
                            linkability))));
  }

  /** Or else the first of all, for which the target is then refused. */
  private static int firstAllowed(int node, IntStream candidates, Linkability linkability) {
    PrimitiveIterator.OfInt rest = candidates.iterator();
    int first = rest.nextInt();
    int chosen = first;
    while (!linkability.allows(node, chosen) && rest.hasNext()) {
      chosen = rest.nextInt();
    }
    return linkability.allows(node, chosen) ? chosen : first;
  }

  private int nearestRelay(Topology current, Linkability linkability) {
    Adjacency graph = new Adjacency(current.nodeCount(), current.links());
    IntArrayList queue = IntArrayList.of(current.names().id(node));
    BitSet seen = new BitSet();
    seen.set(queue.getInt(0));
    for (int at = 0; at < queue.size(); at++) {
      for (int next : graph.neighbours(queue.getInt(at)).toArray()) {
        if (!seen.get(next)) {
          if (linkability.isRelay(next)) {
            return next;
          }
          seen.set(next);
          queue.add(next);
        }
      }
    }
    throw Refusal.naming(
        ErrorCode.UNLINKABLE,
        "Only {nodes} can keep the connections of its outbound-only neighbours. Have a member with"
            + " an address join first.",
        List.of(node));
  }
}
