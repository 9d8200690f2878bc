package dev.reweave.node.enrolment;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.topology.Refusal;
import dev.reweave.web.Secrets;
import java.io.IOException;
import java.util.Optional;

/**
 * Rule J7: turns an invitation for many hosts into one for this node. Any other stays as it is.
 *
 * @param ticket the invitation to join with
 */
public record Redemption(Invitation given, Invitation ticket, Contact self, Sponsor sponsor) {
  /** Calls the sponsor. */
  public interface Sponsor {
    Optional<Message> ask(Message request) throws IOException;
  }

  /** Throws a {@link Refusal} if the sponsor refuses or is silent. */
  public static Redemption of(Invitation given, Contact self, Sponsor sponsor) throws IOException {
    if (given.uses() == null) {
      return new Redemption(given, given, self, sponsor);
    }
    Invitation ticket =
        new Invitation(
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
            null);
    Message answer =
        sponsor
            .ask(new Message.Redeem(given.joinAs(self), ticket.publicKey(), false))
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "The sponsor does not answer at "
                            + given.address()
                            + ", so nothing was done. Try again."));
    if (answer instanceof Message.Redeemed redeemed && redeemed.refusal() != null) {
      throw Refusal.invalid(redeemed.refusal());
    }
    return new Redemption(given, ticket, self, sponsor);
  }

  /** Returns the use, unless the sponsor has seen a join under it. */
  void giveBack() throws IOException {
    if (given.uses() != null) {
      sponsor.ask(new Message.Redeem(given.joinAs(self), ticket.publicKey(), true));
    }
  }
}
