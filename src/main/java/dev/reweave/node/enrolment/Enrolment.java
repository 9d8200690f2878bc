package dev.reweave.node.enrolment;

import dev.reweave.host.Causes;
import dev.reweave.node.FirstJoin;
import dev.reweave.node.FolderEdit;
import dev.reweave.node.NodeFolder;
import dev.reweave.node.mesh.MeshSettings;
import dev.reweave.node.mesh.Prerequisites;
import dev.reweave.node.settings.PlainSettings;
import dev.reweave.node.settings.ServerSettings;
import dev.reweave.node.store.StateStore;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import dev.reweave.topology.Refusal;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Gives a new node its folder and its first link. If that is refused, no folder is left.
 *
 * @param notices is told what the node's operator should know
 */
public record Enrolment(NewNode node, Path path, Consumer<String> notices) {
  public NodeFolder found(String overlay, boolean directed, SupervisorClient supervisor)
      throws IOException {
    requireFitHost(node);
    NodeFolder folder =
        node.writeTo(
            path,
            new NodeFolder.Charter(node.name(), overlay, UUID.randomUUID().toString(), directed),
            supervisor.publicKey(),
            NodeState.initial(List.of()));
    try {
      Optional<String> advice = FolderEdit.adviceOnAdmission(folder);
      supervisor.register(List.of(folder), List.of());
      advice.ifPresent(notices);
      return folder;
    } catch (Refusal refused) {
      folder.discard();
      throw refused;
    }
  }

  /**
   * Returns false if the join waits for an admission, and so is left for the running node to
   * finish.
   */
  public boolean join(Invitation invitation, boolean checkAddress) throws IOException {
    NewNode invited = node.invitedBy(invitation);
    requireFitHost(invited);
    boolean existed = Files.exists(path);
    NodeFolder folder =
        invited.writeTo(
            path,
            new NodeFolder.Charter(
                invited.name(),
                invitation.overlay(),
                invitation.overlayId(),
                invitation.directed()),
            invitation.supervisorKey(),
            NodeState.initial(List.of()));
    Optional<String> advice;
    Optional<Message.Welcome> answer;
    try {
      // This reads the settings too, so a wrong one costs no invitation.
      advice = FolderEdit.adviceOnAdmission(folder);
      answer = attempt(folder, invited, ticketFor(invited, invitation, checkAddress));
      if (answer.isPresent() && answer.get().waits() == null && answer.get().refusal() != null) {
        throw Refusal.invalid(answer.get().refusal());
      }
    } catch (Refusal | Operator.Refused refused) {
      folder.discard();
      if (!existed) {
        Files.delete(path);
      }
      throw refused;
    }
    if (answer.isEmpty()) {
      throw new IOException(
          "The sponsor does not answer at "
              + invitation.address()
              + ". The folder is kept: start its node, which goes on trying.");
    }
    Stream.concat(Stream.ofNullable(answer.get().refusal()), advice.stream()).forEach(notices);
    return answer.get().waits() == null;
  }

  private static void requireFitHost(NewNode node) throws IOException {
    Optional<MeshSettings> mesh = MeshSettings.from(PlainSettings.of(node.settings()));
    try {
      if (mesh.isPresent()) {
        Prerequisites.require(mesh.get());
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The check of the host was interrupted.");
    }
  }

  /** A failed check of the address costs no use of the invitation. */
  private Invitation ticketFor(NewNode invited, Invitation invitation, boolean checkAddress)
      throws IOException {
    SponsorClient sponsor =
        new SponsorClient(
            invited.key(),
            invitation,
            new ServerSettings(PlainSettings.of(invited.settings())).caFile().orElse(null));
    Redemption redemption =
        Redemption.of(
            invitation,
            invited.contact(),
            request -> sponsor.ask(request, Duration.ofSeconds(20)).map(Delivery::message));
    try {
      if (checkAddress && !invited.address().isEmpty()) {
        new AddressCheck(invited, redemption.ticket(), notices).run();
      }
      return redemption.ticket();
    } catch (Refusal unreachable) {
      redemption.giveBack();
      throw unreachable;
    }
  }

  private static Optional<Message.Welcome> attempt(
      NodeFolder folder, NewNode invited, Invitation invitation) throws IOException {
    try {
      return FirstJoin.attempt(folder, invited.contact(), invitation);
    } catch (IOException failed) {
      if (!Causes.isUntrustedCertificate(failed)) {
        throw failed;
      }
      throw new IOException(
          failed.getMessage()
              + " The folder is kept, and its node goes on trying with its reweave.trust-bundle. If"
              + " it has none, delete the folder, and join again with --ca-file.");
    }
  }

  /** Whether the folder holds a member of the invitation's overlay, which needs no invitation. */
  public static boolean isMember(Path path, Invitation invitation) throws IOException {
    return NodeFolder.exists(path)
        && new NodeFolder(path).charter().overlayId().equals(invitation.overlayId())
        && new StateStore(path)
            .read().links().values().stream().anyMatch(link -> link.state() != Link.State.PENDING);
  }
}
