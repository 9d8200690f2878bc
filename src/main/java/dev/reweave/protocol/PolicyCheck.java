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
record PolicyCheck(Turn turn) {
  Optional<Verdict> refusalOf(Step<Identity> step) {
    if (step.type() != Primitive.DELEGATION
        || step.peer().equals(turn.self)
        || turn.policy().equals(Policy.NONE)) {
      return Optional.empty();
    }
    List<Link> lasting = turn.links.lasting().toList();
    boolean mayChange = turn.links.byId.values().stream().anyMatch(link -> link.pin() != null);
    return objectionTo(step, lasting.stream())
        .map(verdict -> mayChange ? LinkTable.BUSY : verdict)
        .or(
            () ->
                objectionTo(step, lasting.stream().filter(new Confirmations(turn)::isSure))
                    .map(verdict -> LinkTable.BUSY));
  }

  /** Whether the policy would refuse the drain that must come before a leave. */
  boolean hindersLeaving(List<String> neighbours) {
    return turn.policy().minNeighbours() > 1
        || neighbours.stream().anyMatch(turn.policy().keep()::contains);
  }

  private Optional<Verdict> objectionTo(Step<Identity> step, Stream<Link> reliedOn) {
    Identity lost = step.actor().equals(turn.self) ? requireNonNull(step.subject()) : step.actor();
    List<Identity> after = new ArrayList<>(reliedOn.map(link -> link.peer().id()).toList());
    after.remove(lost);
    if (after.contains(lost)) {
      return Optional.empty();
    }
    Optional.ofNullable(Terms.newNeighbour(step, turn.self)).ifPresent(after::add);
    Policy policy = turn.policy();
    if (policy.keep().contains(lost.name())) {
      return Optional.of(
          Verdict.rejected(
              Reason.PROTECTED_LINK,
              "The operator of '"
                  + turn.self
                  + "' keeps its link to '"
                  + lost
                  + "', with reweave.node.keep."));
    }
    int atMost = Math.max(turn.links.neighbourCount(), turn.neighbourFloor);
    return after.stream().distinct().count() < Math.min(policy.minNeighbours(), atMost)
        ? Optional.of(
            Verdict.rejected(
                Reason.TOO_FEW_NEIGHBOURS,
                "The operator of '"
                    + turn.self
                    + "' wants at least "
                    + policy.minNeighbours()
                    + " neighbours, with reweave.node.min-neighbours."
                    + (turn.neighbourFloor == 0
                        ? ""
                        : " A neighbour has denied its link, so this node gives up no other until"
                              + " it has more again.")))
        : Optional.empty();
  }
}
