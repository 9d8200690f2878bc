package dev.reweave.protocol;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** How the two ends of a link tell each other their contacts (rules P4 and C4). */
record Greetings(Turn turn) {
  /** Where the node notes who has answered since it started. */
  private static final String SINCE_START = "greetings";

  /** The same since its links last changed. The ticks count the rounds of greetings. */
  private static final String SINCE_CHANGE = "greetings after change";

  /** Half a minute. With less, a large plan pays more for greetings than for its steps. */
  static final int QUIET_ROUNDS = 6;

  void receive(String from, Message message) {
    if (message instanceof Message.Hello hello) {
      // Only the other end of a link that is stored here gets a proof.
      turn.links.with(from, hello.link()).ifPresent(link -> onHello(link, hello.self()));
    } else if (message instanceof Message.Proof proof) {
      turn.links.with(from, proof.link()).ifPresent(link -> onProof(link, proof));
    }
  }

  private void onHello(Link link, Contact told) {
    Contact known = link.peer();
    turn.learnFrom(known.id(), told);

    turn.reply(
        known.key(),
        new Message.Proof(link.id(), turn.contact(), told.lacks(known) ? known : null));
  }

  private void onProof(Link link, Message.Proof proof) {
    turn.learnFrom(link.peer().id(), proof.self());
    Optional.ofNullable(proof.yours()).ifPresent(turn::learn);
    for (String since : List.of(SINCE_START, SINCE_CHANGE)) {
      turn.waits.computeIfPresent(since, (name, wait) -> wait.having(link.peer().key()));
    }
  }

  /** Neighbours can expose an old copy of this node only if they have heard of its progress. */
  void oweToAll() {
    turn.waits.put(SINCE_CHANGE, Wait.NEW);
  }

  void greetSilentNeighbours() {
    Set<String> greeted =
        new HashSet<>(turn.waits.computeIfAbsent(SINCE_START, name -> Wait.NEW).heard());
    Wait sinceChange = turn.waits.computeIfPresent(SINCE_CHANGE, (name, wait) -> wait.later());
    if (sinceChange != null && sinceChange.ticks() > QUIET_ROUNDS) {
      greeted.retainAll(sinceChange.heard());
    }
    for (Link link : turn.links.byId.values()) {
      if (link.state() == Link.State.ACTIVE && greeted.add(link.peer().key())) {
        turn.request(link.peer(), new Message.Hello(link.id(), turn.contact()));
      }
    }
  }
}
