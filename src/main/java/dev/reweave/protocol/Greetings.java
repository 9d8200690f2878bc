package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How the two ends of a link tell each other their contacts (rules P4, P9 and C4). */
record Greetings(Turn turn) {
  /** Where the node notes who has answered since it started, or last checked on all. */
  private static final String SINCE_START = "greetings";

  /** The same since its links last changed. The ticks count the rounds of greetings. */
  private static final String SINCE_CHANGE = "greetings after change";

  /** Half a minute. With less, a large plan pays more for greetings than for its steps. */
  static final int QUIET_ROUNDS = 6;

  /** Ten minutes. The other end can lose a link while nothing changes here. */
  static final int ROUNDS_BETWEEN_CHECKS = 120;

  /** The most links to one neighbour that a greeting names, so that it fits a message. */
  static final int MOST_NAMED = 256;

  void receive(String from, Message message) {
    if (message instanceof Message.Hello hello) {
      List<String> lacking =
          requireNonNullElse(hello.settled(), Map.<String, Link.Direction>of()).entrySet().stream()
              .filter(
                  named ->
                      turn.links
                          .with(from, named.getKey())
                          .filter(link -> link.direction() == named.getValue())
                          .isEmpty())
              .map(Map.Entry::getKey)
              .toList();
      if (!lacking.isEmpty() && !isBehind(from, hello.self()) && !owesFarewellTo(from)) {
        turn.reply(
            from,
            new Message.Unlinked(
                hello.link(), lacking, hello.self().progress(), turn.contact().progress()));
        return;
      }

      // Only the other end of a link that is stored here gets a proof.
      turn.links.with(from, hello.link()).ifPresent(link -> onHello(link, hello));
    } else if (message instanceof Message.Proof proof) {
      turn.links.with(from, proof.link()).ifPresent(link -> onProof(link, proof));
    } else if (message instanceof Message.Unlinked unlinked) {
      new Denials(turn).onUnlinked(from, unlinked);
    }
  }

  /** The farewell must find the link, or the key would not be refused from then on (rule L3). */
  private boolean owesFarewellTo(String key) {
    Contact farewell = turn.membership.farewell();
    return farewell != null && farewell.key().equals(key);
  }

  /** An old copy of a node must get the proof that shows it what it is (rule C4). */
  private boolean isBehind(String key, Contact told) {
    return turn.links.byId.values().stream()
        .map(Link::peer)
        .anyMatch(known -> known.key().equals(key) && told.lacks(known));
  }

  /** Tells all neighbours at once of a contact that has changed. */
  void announce() {
    turn.advance();
    turn.waits.remove(SINCE_START);
    greetSilentNeighbours();
  }

  private void onHello(Link link, Message.Hello hello) {
    Contact told = hello.self();
    Contact known = link.peer();
    turn.learnFrom(known.id(), told);

    turn.reply(
        known.key(),
        new Message.Proof(
            link.id(),
            turn.contact(),
            told.lacks(known) ? known : null,
            hello.settled() == null
                ? null
                : hello.settled().keySet().stream()
                    .filter(
                        id ->
                            turn.links
                                .with(known.key(), id)
                                .filter(held -> held.pin() == null)
                                .isPresent())
                    .toList(),
            told.progress()));
  }

  private void onProof(Link link, Message.Proof proof) {
    turn.learnFrom(link.peer().id(), proof.self());
    Optional.ofNullable(proof.yours()).ifPresent(own -> turn.learnFrom(turn.self, own));
    new Confirmations(turn).onProof(turn.links.knownAs(link.peer()), proof);
    for (String since : List.of(SINCE_START, SINCE_CHANGE)) {
      turn.waits.computeIfPresent(since, (name, wait) -> wait.having(link.peer().key()));
    }
  }

  /** Neighbours can expose an old copy of this node only if they have heard of its progress. */
  void oweToAll() {
    turn.waits.put(SINCE_CHANGE, Wait.NEW);
  }

  void greetSilentNeighbours() {
    Wait earlier = turn.waits.getOrDefault(SINCE_START, Wait.NEW);
    Wait sinceStart = earlier.ticks() < ROUNDS_BETWEEN_CHECKS ? earlier.later() : Wait.NEW;
    turn.waits.put(SINCE_START, sinceStart);
    Set<String> greeted = new HashSet<>(sinceStart.heard());
    Wait sinceChange = turn.waits.computeIfPresent(SINCE_CHANGE, (name, wait) -> wait.later());
    if (sinceChange != null && sinceChange.ticks() > QUIET_ROUNDS) {
      greeted.retainAll(sinceChange.heard());
    }
    for (Link link : turn.links.byId.values()) {
      if (link.state() == Link.State.ACTIVE && greeted.add(link.peer().key())) {
        greet(link);
      }
    }
  }

  void greet(Link link) {
    turn.request(
        link.peer(), new Message.Hello(link.id(), turn.contact(), settledLinksTo(link.peer())));
  }

  /** Without a seal there is no progress by which to tell an old answer. */
  private @Nullable Map<String, Link.Direction> settledLinksTo(Contact peer) {
    return turn.settings.signer() == null
        ? null
        : turn.links.byId.values().stream()
            .filter(link -> link.pin() == null && link.peer().id().equals(peer.id()))
            .limit(MOST_NAMED)
            .collect(
                Collectors.toMap(
                    Link::id,
                    link ->
                        link.direction() == Link.Direction.BOTH
                            ? link.direction()
                            : Link.Direction.of(true, link.direction() == Link.Direction.IN)));
  }
}
