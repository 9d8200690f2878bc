package dev.reweave.protocol;

import dev.reweave.rules.Reach;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Keeps an outbound-only node within reach of those that may still repeat a request to it (rules R5
 * and R6). The last answer of a step can be lost, and only this node can open a connection.
 */
record Partings(WorkingState state) {

  /** Rounds are 5 s apart, so this is a week. */
  private static final int ROUNDS = 120_960;

  /** A minute, for a relay that has never spoken, or that will not answer. */
  private static final int FEW_ROUNDS = 12;

  void onPart(String from, Message.Part part) {
    if (!state.partners().containsKey(from)) {
      state.reply(from, new Message.Parted(part.progress()));
    }
  }

  void onParted(String from, Message.Parted parted) {
    Parting parting = state.partings.get(from);
    if (parting != null && parting.progress() == parted.progress()) {
      end(from);
    }
  }

  /** Starts a parting from each node that was a partner before this input, and is none now. */
  void note(NodeState before, long progress) {
    if (state.settings.self().reach() != Reach.OUTBOUND_ONLY) {
      List.copyOf(state.partings.keySet()).forEach(this::end);
      return;
    }
    Map<String, Contact> partners = state.partners();
    before
        .partners(state.self)
        .forEach((key, relay) -> state.partings.put(key, new Parting(relay, progress)));
    partners.keySet().forEach(this::end);
    state.partings.values().stream()
        .sorted(Comparator.comparingLong(Parting::progress).reversed())
        .skip(state.settings.maxLinks())
        .toList()
        .forEach(oldest -> end(oldest.relay().key()));
  }

  void ask() {
    for (Parting parting : List.copyOf(state.partings.values())) {
      Contact relay = parting.relay();
      int rounds = state.waits.count(Waits.Kind.PARTING, relay.key());
      boolean doubtful =
          relay.unverified()
              || state.isGone(relay.id())
              || state.membership.status() == Membership.Status.LEFT;
      if (rounds > (doubtful ? FEW_ROUNDS : ROUNDS)) {
        end(relay.key());
      } else if (!state.isGone(relay.id())) {
        state.request(relay, new Message.Part(parting.progress()));
      }
    }
  }

  private void end(String key) {
    state.partings.remove(key);
    state.waits.remove(Waits.Kind.PARTING, key);
  }
}
