package dev.reweave.protocol;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Reason;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Verdict;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rules H1 and H2. Only a delegation takes a neighbour away, and it replaces that link by the path
 * over the carrier and the new link. So both must carry traffic.
 */
record HealthRules(WorkingState state) {
  /** H1: by what the last checks have shown. */
  Optional<Verdict> refusalOf(Step<Identity> step) {
    Set<String> failing = state.waits.get(Waits.Kind.FAILING_LINKS, Waits.ONLY).heard();
    return replacingLinks(step).stream()
        .filter(other -> failing.contains(other.key()))
        .findFirst()
        .map(
            other ->
                Verdict.rejected(
                    Reason.LINK_FAILING,
                    "The link between '"
                        + state.self
                        + "' and '"
                        + other
                        + "' is failing, and this step would give up another link for it."));
  }

  /**
   * H2: asks for the checks that a step needs while it holds its links, and tells whether any is
   * still open.
   */
  boolean awaitsChecks(Terms terms) {
    if (!state.settings.trust().checksLinks()) {
      return false;
    }
    List<Identity> needed = new ArrayList<>(replacingLinks(terms.step()));
    // A second link to a neighbour needs none, so that links can be added over a failing one.
    Optional.ofNullable(terms.newNeighbourOf(state.self))
        .filter(
            other ->
                state.links.byId.values().stream()
                    .noneMatch(
                        link ->
                            link.peer().id().equals(other) && link.state() != Link.State.PENDING))
        .ifPresent(needed::add);
    needed.forEach(other -> state.waits.hear(Waits.Kind.CHECKS_ASKED, terms.id(), other.key()));
    return failureOf(terms).isEmpty() && !openChecksOf(state.waits, terms.id()).isEmpty();
  }

  Optional<Verdict> failureOf(Terms terms) {
    return state.waits.get(Waits.Kind.CHECK_FAILED, terms.id()).heard().stream()
        .min(Comparator.naturalOrder())
        .map(detail -> Verdict.rejected(Reason.LINK_FAILING, detail));
  }

  static List<String> openChecksOf(Waits waits, String step) {
    Set<String> passed = waits.get(Waits.Kind.CHECKS_PASSED, step).heard();
    return waits.has(Waits.Kind.CHECK_FAILED, step)
        ? List.of()
        : waits.get(Waits.Kind.CHECKS_ASKED, step).heard().stream()
            .filter(key -> !passed.contains(key))
            .sorted()
            .toList();
  }

  void onResult(String step, String key, @Nullable String fault) {
    Transaction transaction = state.transactions.get(step);
    if (transaction == null || !openChecksOf(state.waits, step).contains(key)) {
      return;
    }
    if (fault == null) {
      state.waits.hear(Waits.Kind.CHECKS_PASSED, step, key);
    } else {
      Identity other =
          transaction.terms().step().nodes().stream()
              .filter(node -> node.key().equals(key))
              .findFirst()
              .orElseThrow();
      String detail =
          "The link between '"
              + state.self
              + "' and '"
              + other
              + "' does not pass its check: "
              + fault;
      state.waits.hear(Waits.Kind.CHECK_FAILED, step, detail);
      state.pronounce(transaction.terms().step(), Verdict.rejected(Reason.LINK_FAILING, detail));
    }
    if (state.leads(transaction)) {
      new Actor(state).commitOnceChecked(transaction);
    } else {
      new Participant(state).greetOrVote(transaction);
    }
  }

  /**
   * The far ends of this node's links on the path from actor to subject that a delegation leaves.
   */
  private List<Identity> replacingLinks(Step<Identity> step) {
    if (step.type() != Primitive.DELEGATION) {
      return List.of();
    }
    return step.peer().equals(state.self)
        ? List.of(step.actor(), requireNonNull(step.subject()))
        : List.of(step.peer());
  }
}
