package dev.reweave.node;

import dev.reweave.node.enrolment.SponsorClient;
import dev.reweave.node.settings.PlainSettings;
import dev.reweave.node.settings.ServerSettings;
import dev.reweave.node.store.StateStore;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.SigningKey;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * Links a new folder to its sponsor before any agent runs in it, so that a refusal is seen at once.
 */
public final class FirstJoin {
  private FirstJoin() {}

  /**
   * Returns the sponsor's answer. Without one the join stays stored, and the agent goes on with it.
   *
   * @throws Operator.Refused if the node could never link to this sponsor
   */
  public static Optional<Message.Welcome> attempt(
      NodeFolder folder, Contact self, Invitation invitation) throws IOException {
    Message.Join join = invitation.joinAs(self);
    Node node =
        new Operator(FolderEdit.nodeIn(folder)).join(invitation.sponsorContact(), join).node();
    StateStore store = new StateStore(folder.path());
    store.storeFirst(node.stored());
    Optional<Delivery> reply =
        new SponsorClient(
                folder.key(),
                invitation,
                new ServerSettings(PlainSettings.of(folder.settings())).caFile().orElse(null))
            .ask(join, Duration.ofSeconds(20));
    if (reply.isEmpty()) {
      return Optional.empty();
    }
    NodeState answered = node.receive(reply.get()).node().stored();
    store.storeFirst(answered);
    if (!(reply.get().message() instanceof Message.Welcome welcome)) {
      return Optional.empty();
    }
    return Optional.of(
        welcome.self() == null || answered.membership().joining() == null
            ? welcome
            : new Message.Welcome(
                welcome.link(),
                "This node's authorities have yet to admit the sponsor. Present its signatures"
                    + " there.",
                null,
                true));
  }

  /** The sponsor's signed reply, if one comes in time. */
  public static Optional<Delivery> askSponsor(
      SigningKey key, Invitation invitation, Message request, Duration limit) {
    try {
      return new SponsorClient(key, invitation, null).ask(request, limit);
    } catch (IOException untrusted) {
      return Optional.empty();
    }
  }
}
