package dev.reweave.protocol;

import dev.reweave.protocol.Transaction.Phase;
import java.util.List;
import java.util.Optional;

/** What a node does about a neighbour that has left or was evicted (rules L3 and X1 to X4). */
record Departures(WorkingState state) {
  /**
   * A lying neighbour could bring in key after key, and have each leave. An eviction is always
   * kept.
   */
  static final int REMEMBERED_LEAVES = 4096;

  /** A day. The node that is asked may be outbound-only, and see no reason to connect. */
  static final int ROUNDS_TO_GIVE_UP = 17_280;

  void onDetached(String from, Message.Detached unused) {
    stopSayingFarewellTo(from);
  }

  void onProbe(String from, Message.Probe probe) {
    if (state.membership.status() != Membership.Status.LEFT) {
      state.reply(from, new Message.Alive(probe.nonce()));
    }
  }

  void onSettled(String from, Message.Settled settled) {
    Optional.ofNullable(state.transactions.get(settled.link()))
        .filter(
            step ->
                isOrphan(step)
                    && otherEnd(step).filter(other -> other.key().equals(from)).isPresent())
        .ifPresent(step -> finish(step, settled.committed()));
  }

  /** L3: past the bound the key is not kept, so no step may be left that needs it to be. */
  void onDetach(String from, Message.Detach unused) {
    if (state.membership.gone().size() < REMEMBERED_LEAVES) {
      if (state.knows(from)) {
        forget(from);
      }
    } else if (state.isInStep(from) && !state.membership.gone().contains(from)) {
      return;
    } else {
      new Denials(state).drop(link -> link.peer().key().equals(from));
      dropLinksTo(from);
    }
    state.reply(from, new Message.Detached());
  }

  void tick() {
    Optional.ofNullable(state.membership.farewell())
        .ifPresent(neighbour -> state.request(neighbour, new Message.Detach()));
    List.copyOf(state.transactions.values()).stream().filter(this::isOrphan).forEach(this::settle);
  }

  /** L2, X3: whatever link that leaves at the other node goes by its greetings (rule P9). */
  void countRound() {
    if (state.membership.farewell() != null && isOverdue(Waits.Kind.FAREWELL, Waits.ONLY)) {
      state.membership = state.membership.heardOf();
    }
    state.waits.retain(Waits.Kind.ORPHAN, id -> state.transactions.containsKey(id));
    state.transactions.values().stream()
        .filter(step -> isOrphan(step) && isOverdue(Waits.Kind.ORPHAN, step.id()))
        .toList()
        .forEach(state::abort);
  }

  private boolean isOverdue(Waits.Kind question, String subject) {
    return state.waits.count(question, subject) >= ROUNDS_TO_GIVE_UP;
  }

  /** X1: the key stays refused, and from now on nothing that it sent is heard. */
  void forget(String key) {
    state.membership = state.membership.without(key);
    dropLinksTo(key);
    state.led().forEach(led -> new Actor(state).goOnWithout(led, key));
    tick();
  }

  private void dropLinksTo(String key) {
    state.links.byId.values().removeIf(link -> link.peer().key().equals(key));
    stopSayingFarewellTo(key);
    Message.Join joining = state.membership.joining();
    if (joining != null && !state.links.byId.containsKey(joining.link())) {
      state.membership = state.membership.awaiting(null);
    }
  }

  /** X3: without their actor, the two ends commit if either saw the commit, and otherwise abort. */
  private void settle(Transaction orphan) {
    Optional<Identity> other = otherEnd(orphan).filter(end -> !state.isGone(end));
    if (other.isEmpty() || orphan.phase() == Phase.COMMITTED) {
      finish(orphan, other.isPresent());
    } else if (state.links.isUnproved(orphan.terms())) {
      // This node cannot have voted, and an outbound-only end that never heard of the step cannot
      // be asked.
      finish(orphan, false);
    } else {
      state.request(orphan.terms().contactOf(other.get()), new Message.Settle(orphan.id()));
    }
  }

  /** X4: a node that could still get the commit must not say that it has not. */
  void onSettle(String from, Message.Settle settle) {
    String id = settle.link();
    Link link = state.links.byId.get(id);
    Transaction step = state.transactions.get(id);
    boolean committed =
        link != null && link.peer().key().equals(from) && link.state() != Link.State.PENDING;
    if (committed || step == null || isOrphan(step)) {
      state.reply(from, new Message.Settled(id, committed));
    }
  }

  private void finish(Transaction orphan, boolean committed) {
    if (committed) {
      state.forget(state.enter(orphan.terms(), Phase.RELEASING));
    } else {
      state.abort(orphan);
    }
  }

  private void stopSayingFarewellTo(String key) {
    Contact farewell = state.membership.farewell();
    if (farewell != null && farewell.key().equals(key)) {
      state.membership = state.membership.heardOf();
    }
  }

  private boolean isOrphan(Transaction step) {
    return state.isGone(step.terms().step().actor());
  }

  private Optional<Identity> otherEnd(Transaction step) {
    return Optional.ofNullable(step.terms().newNeighbourOf(state.self));
  }
}
