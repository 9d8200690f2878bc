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
record Certification(WorkingState state) {

  static final int ROUNDS_PER_HOUR = 720;

  void onCertificates(String from, Message.Certificates told) {
    if (state.knows(from)) {
      takeAll(from, told);
    }
  }

  void onNoted(String from, Message.Noted noted) {
    listeners()
        .filter(
            peer ->
                peer.key().equals(from)
                    && peer.revision() == noted.revision()
                    && noted.upTo() > countTold(peer))
        .forEach(
            peer -> {
              state.waits.put(
                  Waits.Kind.CERTIFICATES_TOLD, counterOf(peer), new Wait(Set.of(), noted.upTo()));
              tell(peer);
            });
  }

  void takeAll(String from, Message.Certificates told) {
    told.certificates().forEach(this::take);
    state.reply(from, new Message.Noted(told.revision(), told.upTo()));
  }

  /** Does nothing unless the certificate is news, and has a quorum that counts. */
  void take(Certificate shown) {
    Authorities set = state.settings.trust().authorities();
    if (set != null) {
      state.credentials.judgesOf(shown.statement(), set).stream()
          .flatMap(
              judges ->
                  Stream.of(shown.checkedAgainst(judges, state.settings.trust().verifier()))
                      .filter(checked -> checked.hasQuorumOf(judges)))
          .findFirst()
          .ifPresent(this::decide);
    }
  }

  /** Counts in whole hours, which are stored, so that restarts do not prolong an overlap. */
  void countRound() {
    if (state.credentials.overlapHours() != null
        && state.waits.count(Waits.Kind.OVERLAP, Waits.ONLY) % ROUNDS_PER_HOUR == 0) {
      state.credentials = state.credentials.anHourLater();
    }
  }

  private void decide(Certificate checked) {
    Authorities before = requireNonNull(state.authorities());
    state.credentials = state.credentials.deciding(checked);
    if (!before.equals(state.authorities())) {
      state.credentials = state.credentials.overlapping(before);
    }
    if (checked.statement() instanceof Statement.Revocation revoked
        && !revoked.key().equals(state.self.key())) {
      new Departures(state).forget(revoked.key());
    }
    spread();
  }

  void spread() {
    Set<String> current = listeners().map(Certification::counterOf).collect(Collectors.toSet());
    state.waits.retain(Waits.Kind.CERTIFICATES_TOLD, current::contains);
    listeners().forEach(this::tell);
  }

  private void tell(Contact peer) {
    List<Certificate> decided = state.credentials.decided();
    int told = countTold(peer);
    if (told < decided.size()) {
      int upTo = Math.min(decided.size(), told + Message.Certificates.PAGE);
      state.request(
          peer, new Message.Certificates(decided.subList(told, upTo), peer.revision(), upTo));
    }
  }

  private Stream<Contact> listeners() {
    return state.links.byId.values().stream()
        .filter(link -> link.state() != Link.State.PENDING)
        .map(Link::peer)
        .filter(Contact::hasSeal)
        .distinct();
  }

  private int countTold(Contact peer) {
    return state.waits.get(Waits.Kind.CERTIFICATES_TOLD, counterOf(peer)).ticks();
  }

  private static String counterOf(Contact peer) {
    return peer.key() + " " + peer.revision();
  }
}
