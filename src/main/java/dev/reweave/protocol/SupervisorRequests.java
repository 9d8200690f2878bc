package dev.reweave.protocol;

import dev.reweave.protocol.Message.Outcome;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.protocol.trust.Stance;
import java.util.List;
import java.util.stream.Stream;

/** What the pinned supervisor key may ask for (rules O1 to O4). */
record SupervisorRequests(Turn turn) {
  void receive(Delivery delivery) {
    if (delivery.message() instanceof Message.Order order) {
      onOrder(new Warrant(order, delivery.from(), delivery.sealed()));
    } else if (delivery.message() instanceof Message.Survey survey) {
      onSurvey(survey);
    } else if (delivery.message() instanceof Message.Validate validate) {
      turn.reply(
          delivery.from(),
          new Message.Judged(validate.nonce(), turn.links.judgeNamed(validate.step())));
    } else if (delivery.message() instanceof Message.Forwarded forwarded) {
      turn.learnForwarded(forwarded.contact());
    } else if (delivery.message() instanceof Message.Certificates told) {
      new Certification(turn).takeAll(delivery.from(), told);
    }
  }

  private void onOrder(Warrant warrant) {
    Message.Order order = warrant.order();
    boolean fresh = turn.raiseMark(order.epoch(), order.sequence());
    // O2: a step that runs, or has run, is never started again.
    if (turn.led().stream().anyMatch(running -> running.terms().orderId().equals(order.id()))) {
      return;
    }
    if (turn.applied.contains(order.id())) {
      turn.reply(warrant.signer(), new Outcome(order.id(), Outcome.Status.APPLIED, null, null));
    } else if (fresh) {
      new Actor(turn).begin(warrant);
    } else {
      // O3: so a replay is harmless even after its step is forgotten.
      turn.reply(warrant.signer(), new Outcome(order.id(), Outcome.Status.SUPERSEDED, null, null));
    }
  }

  private void onSurvey(Message.Survey survey) {
    // O4: after the report, no order of a lower epoch can commit.
    if (survey.epoch() > 0 && turn.raiseMark(survey.epoch(), 0)) {
      turn.spent.addAllBefore(survey.epoch());
      turn.led().stream()
          .filter(led -> led.phase() == Transaction.Phase.PREPARING)
          .forEach(led -> new Actor(turn).abort(led, null, null));
    }
    List<Terms> decided =
        turn.transactions.values().stream()
            .filter(Transaction::isDecided)
            .map(Transaction::terms)
            .toList();
    turn.reply(
        turn.settings.supervisorKey(),
        new Message.Report(
            survey.nonce(),
            turn.contact(),
            turn.settings.maxLinks(),
            List.copyOf(turn.links.byId.values()),
            Stream.concat(turn.applied.stream(), decided.stream().map(Terms::orderId)).toList(),
            decided.stream()
                .map(terms -> new Message.Report.Decided(terms.id(), terms.consumed()))
                .toList(),
            turn.membership.status(),
            turn.membership.gone(),
            turn.membership.lastNeighbour(),
            Stream.concat(
                    turn.transactions.values().stream()
                        .flatMap(step -> step.terms().cast().stream()),
                    turn.partings.values().stream().map(Parting::relay))
                .filter(contact -> !contact.id().equals(turn.self))
                .distinct()
                .toList(),
            stance(survey.certificates() != null)));
  }

  private Stance stance(boolean withCertificates) {
    List<Certificate> decided = turn.credentials.decided();
    return new Stance(
        turn.policy(),
        turn.authorities(),
        Stance.digestOf(decided),
        withCertificates ? decided : null);
  }
}
