package dev.reweave.protocol;

import dev.reweave.topology.reach.Reach;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * Keeps an outbound-only node within reach of those that may still repeat a request to it (rules R5
 * and R6). The last answer of a step can be lost, and only this node can open a connection.
 */
record Partings(Turn turn) {
  /** Where the node counts how often it has asked each relay. */
  private static final String ASKED = "parting from ";

  /** Rounds are 5 s apart, so this is a week. */
  private static final int ROUNDS = 120_960;

  /** A minute, for a relay that has never spoken, or that will not answer. */
  private static final int FEW_ROUNDS = 12;

  void receive(String from, Message message) {
    if (message instanceof Message.Part part && !turn.partners().containsKey(from)) {
      turn.reply(from, new Message.Parted(part.progress()));
    } else if (message instanceof Message.Parted parted) {
      Parting parting = turn.partings.get(from);
      if (parting != null && parting.progress() == parted.progress()) {
        end(from);
      }
    }
  }

  /** Starts a parting from each node that was a partner before this turn, and is none now. */
  void note(NodeState before, long progress) {
    if (turn.settings.self().reach() != Reach.OUTBOUND_ONLY) {
      List.copyOf(turn.partings.keySet()).forEach(this::end);
      return;
    }
    Map<String, Contact> partners = turn.partners();
    before
        .partners(turn.self)
        .forEach((key, relay) -> turn.partings.put(key, new Parting(relay, progress)));
    partners.keySet().forEach(this::end);
    turn.partings.values().stream()
        .sorted(Comparator.comparingLong(Parting::progress).reversed())
        .skip(turn.settings.maxLinks())
        .toList()
        .forEach(oldest -> end(oldest.relay().key()));
  }

  void ask() {
    for (Parting parting : List.copyOf(turn.partings.values())) {
      Contact relay = parting.relay();
      int rounds =
          turn.waits.merge(ASKED + relay.key(), Wait.NEW, (asked, first) -> asked.later()).ticks();
      boolean doubtful =
          relay.hearsay()
              || turn.isGone(relay.id())
              || turn.membership.status() == Membership.Status.LEFT;
      if (rounds >= (doubtful ? FEW_ROUNDS : ROUNDS)) {
        end(relay.key());
      } else if (!turn.isGone(relay.id())) {
        turn.request(relay, new Message.Part(parting.progress()));
      }
    }
  }

  private void end(String key) {
    turn.partings.remove(key);
    turn.waits.remove(ASKED + key);
  }
}
