package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import java.util.Map;
import java.util.Optional;

/** Rule T2: with authorities, a new neighbour must show their quorum. */
record Admissions(WorkingState state) {
  /** Why this node does not take another as a new neighbour, if it does not. */
  Optional<String> objectionTo(Contact other) {
    Authorities authorities = state.authorities();
    if (authorities == null || isNeighbour(other.id())) {
      return Optional.empty();
    }
    int shortfall =
        authorities.shortfallOf(
            new Certificate(
                    new Statement.Admission(other.name(), other.key()),
                    requireNonNullElse(other.admission(), Map.of()))
                .checkedAgainst(authorities, state.settings.trust().verifier())
                .signatures()
                .keySet());
    return shortfall == 0
        ? Optional.empty()
        : Optional.of(
            "'%s' takes only admitted neighbours, and '%s' lacks %d of the %d signatures that it takes. Present them at '%s'."
                .formatted(
                    state.self, other.name(), shortfall, authorities.quorum(), other.name()));
  }

  /** Whether others with the same authorities would refuse this node. */
  boolean lacksOwn() {
    Authorities authorities = state.authorities();
    return authorities != null
        && authorities.shortfallOf(state.credentials.admission().keySet()) > 0;
  }

  private boolean isNeighbour(Identity node) {
    return state.links.byId.values().stream()
        .anyMatch(link -> link.peer().id().equals(node) && link.state() != Link.State.PENDING);
  }
}
