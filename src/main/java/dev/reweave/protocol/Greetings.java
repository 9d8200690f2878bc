package dev.reweave.protocol;

import java.util.HashSet;
import java.util.Set;

/** How the two ends of a link tell each other their address and attributes (rule P4). */
record Greetings(Turn turn) {
  /** Where the node notes who has answered since it started. */
  private static final String SINCE_START = "greetings";

  void receive(String from, Message message) {
    if (message instanceof Message.Hello hello) {
      // Only the other end of a link that is stored here gets a proof.
      turn.links
          .with(from, hello.link())
          .ifPresent(
              link -> {
                turn.links.learn(link.peer(), hello.self());
                turn.reply(from, new Message.Proof(link.id(), turn.settings.self()));
              });
    } else if (message instanceof Message.Proof proof) {
      turn.links
          .with(from, proof.link())
          .ifPresent(
              link -> {
                turn.links.learn(link.peer(), proof.self());
                turn.waits.computeIfPresent(SINCE_START, (name, wait) -> wait.having(from));
              });
    }
  }

  void greetSilentNeighbours() {
    Set<String> greeted =
        new HashSet<>(turn.waits.computeIfAbsent(SINCE_START, name -> Wait.NEW).heard());
    for (Link link : turn.links.byId.values()) {
      if (link.pin() == null && greeted.add(link.peer().key())) {
        turn.request(link.peer(), new Message.Hello(link.id(), turn.settings.self()));
      }
    }
  }
}
