package dev.reweave.protocol;

import dev.reweave.protocol.Transaction.Phase;
import java.util.List;
import java.util.Optional;

/** What a node does about a neighbour that has left or was evicted (rules L3 and X1 to X4). */
record Departures(Turn turn) {
  /**
   * A lying neighbour could bring in key after key, and have each leave. An eviction is always
   * kept.
   */
  static final int REMEMBERED_LEAVES = 4096;

  /** A day. The node that is asked may be outbound-only, and see no reason to connect. */
  static final int ROUNDS_TO_GIVE_UP = 17_280;

  /** Where the node counts the rounds of its farewell, and of each step without an actor. */
  private static final String UNANSWERED = "unanswered ";

  void receive(String from, Message message) {
    if (message instanceof Message.Detach) {
      onDetach(from);
    } else if (message instanceof Message.Detached) {
      stopSayingFarewellTo(from);
    } else if (message instanceof Message.Probe probe
        && turn.membership.status() != Membership.Status.LEFT) {
      turn.reply(from, new Message.Alive(probe.nonce()));
    } else if (message instanceof Message.Settle settle) {
      answer(from, settle.link());
    } else if (message instanceof Message.Settled settled) {
      Optional.ofNullable(turn.transactions.get(settled.link()))
          .filter(
              step ->
                  isOrphan(step)
                      && otherEnd(step).filter(other -> other.key().equals(from)).isPresent())
          .ifPresent(step -> finish(step, settled.committed()));
    }
  }

  /** L3: past the bound the key is not kept, so no step may be left that needs it to be. */
  private void onDetach(String from) {
    if (turn.membership.gone().size() < REMEMBERED_LEAVES) {
      if (turn.knows(from)) {
        forget(from);
      }
    } else if (turn.isInStep(from) && !turn.membership.gone().contains(from)) {
      return;
    } else {
      new Denials(turn).drop(link -> link.peer().key().equals(from));
      dropLinksTo(from);
    }
    turn.reply(from, new Message.Detached());
  }

  void tick() {
    Optional.ofNullable(turn.membership.farewell())
        .ifPresent(neighbour -> turn.request(neighbour, new Message.Detach()));
    List.copyOf(turn.transactions.values()).stream().filter(this::isOrphan).forEach(this::settle);
  }

  /** L2, X3: whatever link that leaves at the other node goes by its greetings (rule P9). */
  void countRound() {
    if (turn.membership.farewell() != null && isOverdue("farewell")) {
      turn.membership = turn.membership.heardOf();
    }
    turn.waits
        .keySet()
        .removeIf(
            name ->
                name.startsWith(UNANSWERED)
                    && !name.endsWith("farewell")
                    && !turn.transactions.containsKey(name.substring(UNANSWERED.length())));
    turn.transactions.values().stream()
        .filter(step -> isOrphan(step) && isOverdue(step.id()))
        .toList()
        .forEach(turn::abort);
  }

  private boolean isOverdue(String question) {
    return turn.waits
            .merge(UNANSWERED + question, Wait.NEW.later(), (asked, first) -> asked.later())
            .ticks()
        >= ROUNDS_TO_GIVE_UP;
  }

  /** X1: the key stays refused, and from now on nothing that it sent is heard. */
  void forget(String key) {
    turn.membership = turn.membership.without(key);
    dropLinksTo(key);
    turn.led().forEach(led -> new Actor(turn).goOnWithout(led, key));
    tick();
  }

  private void dropLinksTo(String key) {
    turn.links.byId.values().removeIf(link -> link.peer().key().equals(key));
    stopSayingFarewellTo(key);
    Message.Join joining = turn.membership.joining();
    if (joining != null && !turn.links.byId.containsKey(joining.link())) {
      turn.membership = turn.membership.awaiting(null);
    }
  }

  /** X3: without their actor, the two ends commit if either saw the commit, and otherwise abort. */
  private void settle(Transaction orphan) {
    Optional<Identity> other = otherEnd(orphan).filter(end -> !turn.isGone(end));
    if (other.isEmpty() || orphan.phase() == Phase.COMMITTED) {
      finish(orphan, other.isPresent());
    } else if (turn.links.isUnproved(orphan.terms())) {
      // This node cannot have voted, and an outbound-only end that never heard of the step cannot
      // be asked.
      finish(orphan, false);
    } else {
      turn.request(orphan.terms().contactOf(other.get()), new Message.Settle(orphan.id()));
    }
  }

  /** X4: a node that could still get the commit must not say that it has not. */
  private void answer(String from, String id) {
    Link link = turn.links.byId.get(id);
    Transaction step = turn.transactions.get(id);
    boolean committed =
        link != null && link.peer().key().equals(from) && link.state() != Link.State.PENDING;
    if (committed || step == null || isOrphan(step)) {
      turn.reply(from, new Message.Settled(id, committed));
    }
  }

  private void finish(Transaction orphan, boolean committed) {
    if (committed) {
      turn.forget(turn.enter(orphan.terms(), Phase.RELEASING));
    } else {
      turn.abort(orphan);
    }
  }

  private void stopSayingFarewellTo(String key) {
    Contact farewell = turn.membership.farewell();
    if (farewell != null && farewell.key().equals(key)) {
      turn.membership = turn.membership.heardOf();
    }
  }

  private boolean isOrphan(Transaction step) {
    return turn.isGone(step.terms().step().actor());
  }

  private Optional<Identity> otherEnd(Transaction step) {
    return Optional.ofNullable(step.terms().newNeighbourOf(turn.self));
  }
}
