package dev.reweave.protocol;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Reason;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Verdict;
import dev.reweave.protocol.trust.Policy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Rule V6. Only a delegation can take a neighbour away. It is judged as if each step in flight
 * ended in the worst way, or two steps at once could each pass.
 */
record PolicyCheck(WorkingState state) {
  Optional<Verdict> refusalOf(Step<Identity> step) {
    if (step.type() != Primitive.DELEGATION
        || step.peer().equals(state.self)
        || !state.policy().protectsLinks()) {
      return Optional.empty();
    }
    List<Link> lasting = state.links.lasting().toList();
    boolean mayChange = state.links.byId.values().stream().anyMatch(link -> link.pin() != null);
    return objectionTo(step, lasting.stream())
        .map(verdict -> mayChange ? LinkTable.BUSY : verdict)
        .or(
            () ->
                objectionTo(step, lasting.stream().filter(new Confirmations(state)::isSure))
                    .map(verdict -> LinkTable.BUSY));
  }

  /** Whether the policy would refuse the drain that must come before a leave. */
  boolean hindersLeaving(List<String> neighbours) {
    return state.policy().minNeighbours() > 1
        || neighbours.stream().anyMatch(state.policy().keep()::contains);
  }

  private Optional<Verdict> objectionTo(Step<Identity> step, Stream<Link> reliedOn) {
    Identity lost = step.actor().equals(state.self) ? requireNonNull(step.subject()) : step.actor();
    List<Identity> after = new ArrayList<>(reliedOn.map(link -> link.peer().id()).toList());
    after.remove(lost);
    if (after.contains(lost)) {
      return Optional.empty();
    }
    Optional.ofNullable(Terms.newNeighbour(step, state.self)).ifPresent(after::add);
    Policy policy = state.policy();
    if (policy.keep().contains(lost.name())) {
      return Optional.of(
          Verdict.rejected(
              Reason.PROTECTED_LINK,
              "The operator of '"
                  + state.self
                  + "' keeps its link to '"
                  + lost
                  + "', with reweave.node.keep."));
    }
    int atMost = Math.max(state.links.neighbourCount(), state.neighbourFloor);
    return after.stream().distinct().count() < Math.min(policy.minNeighbours(), atMost)
        ? Optional.of(
            Verdict.rejected(
                Reason.TOO_FEW_NEIGHBOURS,
                "The operator of '"
                    + state.self
                    + "' wants at least "
                    + policy.minNeighbours()
                    + " neighbours, with reweave.node.min-neighbours."
                    + (state.neighbourFloor == 0
                        ? ""
                        : " A neighbour has denied its link, so this node gives up no other until"
                            + " it has more again.")))
        : Optional.empty();
  }
}
