package dev.reweave.agent.enrolment;

import dev.reweave.host.Secrets;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.Optional;

/**
 * Rule J7: turns an invitation for many hosts into a ticket for this node. Any other is its own
 * ticket.
 */
public record Redemption(Invitation given, Contact self, Sponsor sponsor) {
  /** Calls the sponsor. */
  public interface Sponsor {
    Optional<Message> ask(Message request) throws IOException;
  }

  /** A join under a new ticket, which the sponsor has yet to hear of. */
  public Message.Join newJoin() {
    return given.uses() == null
        ? given.joinAs(self)
        : new Invitation(
                given.overlay(),
                given.overlayId(),
                given.directed(),
                given.supervisorKey(),
                given.sponsor(),
                given.address(),
                Secrets.fresh(),
                given.expiresAt(),
                given.relay(),
                given.authorities(),
                given.settings(),
                null)
            .joinAs(self);
  }

  /**
   * Has the sponsor open the join's ticket, which may be repeated. Tells whether it has answered,
   * and throws a {@link Refusal} if it refuses.
   */
  public boolean open(Message.Join join) throws IOException {
    if (given.uses() == null) {
      return true;
    }
    Optional<Message> answer =
        sponsor.ask(new Message.Redeem(given.joinAs(self), join.invitation(), false));
    if (answer.orElse(null) instanceof Message.Redeemed redeemed && redeemed.refusal() != null) {
      throw Refusal.invalid(redeemed.refusal());
    }
    return answer.isPresent();
  }

  /** Returns the use, unless the sponsor has seen a join under it. */
  void giveBack(Message.Join join) throws IOException {
    if (given.uses() != null) {
      sponsor.ask(new Message.Redeem(given.joinAs(self), join.invitation(), true));
    }
  }
}
