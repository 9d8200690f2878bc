package dev.reweave.targets;

import dev.reweave.rules.Demands;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;

/**
 * Adds to a target that has chosen its own links what the nodes' policies ask for. Present links
 * come first, so that a topology which has the result is left alone.
 */
public final class PolicyLinks {
  private final Topology present;
  private final Topology wanted;
  private final OverlayRules rules;
  private final Demands demands;
  private final Neighbours before;
  private final Neighbours after;
  private final int[] degrees;
  private final LongArrayList added = new LongArrayList();

  private PolicyLinks(Topology present, Topology wanted, OverlayRules rules) {
    this.present = present;
    this.wanted = wanted;
    this.rules = rules;
    demands = rules.demands();
    before = new Neighbours(present);
    after = new Neighbours(wanted);
    degrees = wanted.degrees();
  }

  public static Topology of(Topology present, Topology wanted, OverlayRules rules) {
    return of(present, wanted, rules, -1);
  }

  /** The same, except that one node gets no link back. */
  public static Topology of(Topology present, Topology wanted, OverlayRules rules, int drained) {
    return rules.demands().any() ? new PolicyLinks(present, wanted, rules).make(drained) : wanted;
  }

  private Topology make(int drained) {
    long[] going =
        Arrays.stream(present.minus(wanted))
            .filter(link -> Links.tail(link) != drained && Links.head(link) != drained)
            .toArray();
    addEach(going, link -> demands.protects(Links.tail(link), Links.head(link)));
    long[] sound = Arrays.stream(going).filter(link -> !rules.isBarred(link)).toArray();
    addEach(sound, link -> isShort(Links.tail(link)) && isShort(Links.head(link)));
    addEach(sound, link -> isShort(Links.tail(link)) || isShort(Links.head(link)));
    IntStream.range(0, degrees.length)
        .filter(node -> node != drained)
        .forEach(node -> findNewNeighbours(node, drained));
    return wanted.changed(added.toLongArray(), new long[0]);
  }

  private void findNewNeighbours(int node, int drained) {
    if (isShort(node)) {
      addEach(
          IntStream.range(0, degrees.length)
              .filter(other -> other != node && other != drained)
              .boxed()
              .sorted(
                  Comparator.comparing((Integer other) -> !isShort(other))
                      .thenComparing(other -> degrees[other]))
              .mapToLong(other -> Links.of(node, other))
              .toArray(),
          link ->
              isShort(node)
                  && rules.allows(link)
                  && demands.admits(node, Links.head(link))
                  && degrees[Links.head(link)] < rules.limitOf(Links.head(link)));
    }
  }

  private void addEach(long[] links, LongPredicate isNeeded) {
    for (long link : links) {
      if (!after.are(Links.tail(link), Links.head(link)) && isNeeded.test(link)) {
        added.add(link);
        after.change(Links.tail(link), Links.head(link), 1);
        degrees[Links.tail(link)]++;
        degrees[Links.head(link)]++;
      }
    }
  }

  private boolean isShort(int node) {
    return after.countOf(node) < Math.min(demands.minNeighboursOf(node), before.countOf(node));
  }
}
