package dev.reweave.supervisor.intent;

import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.supervisor.plan.conditions.FailingLinks;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the failing links among the members that take part mean for an intent. */
final class LinkFailures {
  /** After so many other partners have failed too, the fault is the member's own. */
  private static final int PARTNERS_TRIED = 3;

  private final OverlaySnapshot snapshot;
  private final NodeNames names;
  private final long[] pairs;
  private final List<FailingLinks.Entry> failing;
  private final IntentHistory history;
  private final long grace;

  LinkFailures(OverlaySnapshot snapshot, Set<String> out, IntentHistory history, long grace) {
    this.snapshot = snapshot;
    this.history = history;
    this.grace = grace;
    names = snapshot.topology().names();
    Predicate<String> takesPart =
        name -> names.id(name) >= 0 && !out.contains(name) && !snapshot.silent().contains(name);
    pairs =
        snapshot.failing().links().isEmpty()
            ? new long[0]
            : Arrays.stream(Links.distinct(snapshot.topology().undirected().links()))
                .filter(
                    link ->
                        takesPart.test(names.name(Links.tail(link)))
                            && takesPart.test(names.name(Links.head(link))))
                .toArray();
    failing =
        snapshot.failing().links().stream()
            .filter(link -> link.on(names).anyMatch(pair -> Arrays.binarySearch(pairs, pair) >= 0))
            .toList();
  }

  /** So many links do not die together, but a broken check fails on all of them. */
  Optional<String> doubtAboutChecks() {
    boolean most =
        2 * failing.size() > pairs.length
            || (failing.size() >= PARTNERS_TRIED && !snapshot.failing().anyWorking());
    return !most
        ? Optional.empty()
        : Optional.of(
            "%d of %d links are failing, so the check itself may be broken, and nothing is rewired. 'reweave links' shows what it says."
                .formatted(failing.size(), pairs.length));
  }

  /** The links that have yet to fail for the whole grace. */
  List<FailingLinks.Entry> withinGrace(long now) {
    return failing.stream().filter(link -> now < dueAt(link)).toList();
  }

  /**
   * A member that has just come back gets the grace anew, since its links need a few checks to
   * recover.
   */
  long dueAt(FailingLinks.Entry link) {
    return grace
        + Stream.of(link.source(), link.target())
            .flatMap(name -> Stream.ofNullable(history.absences().get(name)))
            .mapToLong(AbsenceHistory::since)
            .reduce(link.since(), Math::max);
  }

  /**
   * The rules under which a failing link counts as sound, unless it is one that has outlasted the
   * grace.
   */
  OverlayRules tolerating(long now) {
    Set<Long> overdue =
        failing.stream()
            .filter(link -> now >= dueAt(link))
            .flatMapToLong(link -> link.on(names))
            .boxed()
            .collect(Collectors.toSet());
    return snapshot
        .rules()
        .lifting(Obstacle.FAILING, pair -> !overdue.contains(pair))
        .lifting(Obstacle.SEVERED, pair -> !overdue.contains(pair));
  }

  /** The members that answer, but to which no link works or comes up. */
  List<String> cutOff() {
    OverlayRules rules = snapshot.rules();
    int[] sound =
        Links.degrees(
            names.size(), Arrays.stream(pairs).filter(link -> !rules.isFailing(link)).toArray());
    return failing.stream()
        .flatMap(link -> Stream.of(link.source(), link.target()))
        .distinct()
        .sorted()
        .filter(
            name ->
                sound[names.id(name)] == 0
                    && IntStream.range(0, names.size())
                            .filter(
                                other ->
                                    rules.has(
                                        Obstacle.FAILED_BEFORE, Links.of(names.id(name), other)))
                            .count()
                        >= PARTNERS_TRIED)
        .toList();
  }
}
