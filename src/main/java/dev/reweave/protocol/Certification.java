package dev.reweave.protocol;

import static java.util.Objects.requireNonNull;

import dev.reweave.protocol.trust.Authorities;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Statement;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Takes revocations and appointments that have a quorum, and passes them on (rules T3 to T5 and
 * T7). Each neighbour is told the whole list in order, once for each of its starts, so one that was
 * down catches up, and so does one that has only now been given authorities.
 */
record Certification(Turn turn) {
  /** Where the node counts, in place of ticks, how many certificates a neighbour has had. */
  private static final String TOLD = "certificates told to ";

  /** Where it counts the rounds since an appointment. */
  private static final String OVERLAP = "overlap";

  static final int ROUNDS_PER_HOUR = 720;

  void receive(String from, Message message) {
    if (message instanceof Message.Certificates told && turn.knows(from)) {
      takeAll(from, told);
    } else if (message instanceof Message.Noted noted) {
      listeners()
          .filter(
              peer ->
                  peer.key().equals(from)
                      && peer.revision() == noted.revision()
                      && noted.upTo() > countTold(peer))
          .forEach(
              peer -> {
                turn.waits.put(counterOf(peer), new Wait(Set.of(), noted.upTo()));
                tell(peer);
              });
    }
  }

  void takeAll(String from, Message.Certificates told) {
    told.certificates().forEach(this::take);
    turn.reply(from, new Message.Noted(told.revision(), told.upTo()));
  }

  /** Does nothing unless the certificate is news, and has a quorum that counts. */
  void take(Certificate shown) {
    Authorities set = turn.settings.trust().authorities();
    if (set != null) {
      turn.credentials.judgesOf(shown.statement(), set).stream()
          .flatMap(
              judges ->
                  Stream.of(shown.checkedAgainst(judges, turn.settings.trust().verifier()))
                      .filter(checked -> checked.hasQuorumOf(judges)))
          .findFirst()
          .ifPresent(this::decide);
    }
  }

  /** Counts in whole hours, which are stored, so that restarts do not prolong an overlap. */
  void countRound() {
    if (turn.credentials.overlapHours() != null
        && turn.waits.merge(OVERLAP, Wait.NEW.later(), (run, first) -> run.later()).ticks()
                % ROUNDS_PER_HOUR
            == 0) {
      turn.credentials = turn.credentials.anHourLater();
    }
  }

  private void decide(Certificate checked) {
    Authorities before = requireNonNull(turn.authorities());
    turn.credentials = turn.credentials.deciding(checked);
    if (!before.equals(turn.authorities())) {
      turn.credentials = turn.credentials.overlapping(before);
    }
    if (checked.statement() instanceof Statement.Revocation revoked
        && !revoked.key().equals(turn.self.key())) {
      new Departures(turn).forget(revoked.key());
    }
    spread();
  }

  void spread() {
    Set<String> current = listeners().map(Certification::counterOf).collect(Collectors.toSet());
    turn.waits.keySet().removeIf(name -> name.startsWith(TOLD) && !current.contains(name));
    listeners().forEach(this::tell);
  }

  private void tell(Contact peer) {
    List<Certificate> decided = turn.credentials.decided();
    int told = countTold(peer);
    if (told < decided.size()) {
      int upTo = Math.min(decided.size(), told + Message.Certificates.PAGE);
      turn.request(
          peer, new Message.Certificates(decided.subList(told, upTo), peer.revision(), upTo));
    }
  }

  private Stream<Contact> listeners() {
    return turn.links.byId.values().stream()
        .filter(link -> link.state() != Link.State.PENDING)
        .map(Link::peer)
        .filter(peer -> peer.has(Seal.CERTIFICATES))
        .distinct();
  }

  private int countTold(Contact peer) {
    return turn.waits.getOrDefault(counterOf(peer), Wait.NEW).ticks();
  }

  private static String counterOf(Contact peer) {
    return TOLD + peer.key() + " " + peer.revision();
  }
}
