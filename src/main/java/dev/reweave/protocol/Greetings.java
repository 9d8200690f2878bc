package dev.reweave.protocol;

import static java.util.Objects.requireNonNullElse;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** How the two ends of a link tell each other their contacts (rules P4, P9 and C4). */
record Greetings(WorkingState state) {

  /** Half a minute. With less, a large plan pays more for greetings than for its steps. */
  static final int QUIET_ROUNDS = 6;

  /** Ten minutes. The other end can lose a link while nothing changes here. */
  static final int ROUNDS_BETWEEN_CHECKS = 120;

  /** The most links to one neighbour that a greeting names, so that it fits a message. */
  static final int MOST_NAMED = 256;

  void onHello(String from, Message.Hello hello) {
    List<String> lacking =
        requireNonNullElse(hello.settled(), Map.<String, Link.Direction>of()).entrySet().stream()
            .filter(
                named ->
                    state
                        .links
                        .with(from, named.getKey())
                        .filter(link -> link.direction() == named.getValue())
                        .isEmpty())
            .map(Map.Entry::getKey)
            .toList();
    if (!lacking.isEmpty() && !isBehind(from, hello.self()) && !owesFarewellTo(from)) {
      state.reply(
          from,
          new Message.Unlinked(
              hello.link(), lacking, hello.self().progress(), state.contact().progress(), null));
      return;
    }

    // Only the other end of a link that is stored here gets a proof.
    state.links.with(from, hello.link()).ifPresent(link -> prove(link, hello));
  }

  /** The farewell must find the link, or the key would not be refused from then on (rule L3). */
  private boolean owesFarewellTo(String key) {
    Contact farewell = state.membership.farewell();
    return farewell != null && farewell.key().equals(key);
  }

  /** An old copy of a node must get the proof that shows it what it is (rule C4). */
  private boolean isBehind(String key, Contact told) {
    return state.links.byId.values().stream()
        .map(Link::peer)
        .anyMatch(known -> known.key().equals(key) && told.lacks(known));
  }

  /** Tells all neighbours at once of a contact that has changed. */
  void announce() {
    state.advance();
    state.waits.remove(Waits.Kind.GREETING, Waits.ONLY);
    greetSilentNeighbours();
  }

  private void prove(Link link, Message.Hello hello) {
    Contact told = hello.self();
    Contact known = link.peer();
    state.learnFrom(known.id(), told);

    state.reply(
        known.key(),
        new Message.Proof(
            link.id(),
            state.contact(),
            told.lacks(known) ? known : null,
            hello.settled() == null
                ? null
                : hello.settled().keySet().stream()
                    .filter(
                        id ->
                            state
                                .links
                                .with(known.key(), id)
                                .filter(held -> held.pin() == null)
                                .isPresent())
                    .toList(),
            told.progress()));
  }

  void onProof(String from, Message.Proof proof) {
    Link link = state.links.with(from, proof.link()).orElse(null);
    if (link == null) {
      return;
    }
    if (state.links.isReachableBy(proof.self())) {
      new Participant(state).onProof(link);
    }
    state.learnFrom(link.peer().id(), proof.self());
    Optional.ofNullable(proof.yours()).ifPresent(own -> state.learnFrom(state.self, own));
    new Confirmations(state).onProof(state.links.knownAs(link.peer()), proof);
    for (Waits.Kind greeting : List.of(Waits.Kind.GREETING, Waits.Kind.GREETING_AFTER_CHANGE)) {
      // An answer to an older greeting does not show that the other end has heard of the last
      // change.
      if (state.waits.has(greeting, Waits.ONLY)
          && (greeting == Waits.Kind.GREETING
              || Objects.equals(proof.asked(), state.contact().progress()))) {
        state.waits.hear(greeting, Waits.ONLY, from);
      }
    }
  }

  /** Neighbours can expose an old copy of this node only if they have heard of its progress. */
  void oweToAll() {
    state.waits.put(Waits.Kind.GREETING_AFTER_CHANGE, Waits.ONLY, Wait.NEW);
  }

  void greetSilentNeighbours() {
    if (state.waits.count(Waits.Kind.GREETING, Waits.ONLY) > ROUNDS_BETWEEN_CHECKS) {
      state.waits.put(Waits.Kind.GREETING, Waits.ONLY, Wait.NEW);
    }
    Set<String> greeted = new HashSet<>(state.waits.get(Waits.Kind.GREETING, Waits.ONLY).heard());
    Waits.Kind afterChange = Waits.Kind.GREETING_AFTER_CHANGE;
    if (state.waits.has(afterChange, Waits.ONLY)
        && state.waits.count(afterChange, Waits.ONLY) > QUIET_ROUNDS) {
      greeted.retainAll(state.waits.get(afterChange, Waits.ONLY).heard());
    }
    for (Link link : state.links.byId.values()) {
      if (link.state() == Link.State.ACTIVE && greeted.add(link.peer().key())) {
        greet(link);
      }
    }
  }

  void greet(Link link) {
    state.request(
        link.peer(), new Message.Hello(link.id(), state.contact(), settledLinksTo(link.peer())));
  }

  private Map<String, Link.Direction> settledLinksTo(Contact peer) {
    return state.links.byId.values().stream()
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
