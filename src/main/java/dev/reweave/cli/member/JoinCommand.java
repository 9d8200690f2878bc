package dev.reweave.cli.member;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.agent.enrolment.Enrolment;
import dev.reweave.agent.enrolment.FirstJoin;
import dev.reweave.agent.enrolment.NewNode;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.protocol.Invitation;
import dev.reweave.refusal.Refusal;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "join",
    description = {
      "Makes a node and its key on this machine, and links it to the invitation's sponsor.",
      "Given only --out with the folder of a running member, it links that member, which heals a"
          + " split."
    })
final class JoinCommand implements Callable<Integer> {
  private static final int USUAL_PORT = 9100;
  private static final int MOST_BYTES = 1 << 16;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "INVITATION",
      description =
          "A file that holds what invite printed, - for standard input, or that text itself. By"
              + " default REWEAVE_INVITATION.")
  private @Nullable String text;

  @Mixin private final NewNodeFlags flags = new NewNodeFlags();

  @Option(
      names = "--outbound-only",
      description = "The node accepts no connection, as behind NAT, and opens each one itself.")
  private boolean outboundOnly;

  @Option(
      names = "--port",
      description =
          "Where an outbound-only node serves its own routes, on 127.0.0.1; 9100 by default.")
  private @Nullable Integer port;

  @Option(
      names = "--skip-address-check",
      description = "Joins even if the sponsor cannot reach --address yet.")
  private boolean skipAddressCheck;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Invitation invitation = Invitation.parse(invitationText());
    Path folder = flags.folder();
    if (!NodeFolder.exists(folder)) {
      NewNode node = newNode();
      flags.requireMeshFor(node.invitedBy(invitation));
      return enrol(new Enrolment(node, folder, System.err::println), invitation);
    }
    requireSameNode(invitation);
    if (FirstJoin.isOpenIn(folder)) {
      return enrol(Enrolment.resumedIn(folder, System.err::println), invitation);
    }
    if ((outboundOnly || flags.hasAddress()) && Enrolment.isMember(folder)) {
      System.err.printf(
          "%s is a member of '%s' already, so nothing was changed. To link it to '%s', as after a"
              + " split, give only --out. %s%n",
          folder, invitation.overlay(), invitation.sponsor(), flags.finish());
    } else {
      flags.servers.postToAgent(folder, "join", Map.of("invitation", invitation.toText()));
      System.err.printf("Linked to '%s'.%n", invitation.sponsor());
    }
    return 0;
  }

  private int enrol(Enrolment enrolment, Invitation invitation)
      throws IOException, InterruptedException {
    boolean joined = enrolment.join(invitation, !skipAddressCheck);
    System.err.printf(
        "%s '%s' through '%s'. %s%n",
        joined ? "Joined" : "Once it is admitted, the running node joins",
        invitation.overlay(),
        invitation.sponsor(),
        flags.finish());
    return 0;
  }

  private void requireSameNode(Invitation invitation) throws IOException {
    NodeFolder.Charter charter = new NodeFolder(flags.folder()).charter();
    if (!charter.overlayId().equals(invitation.overlayId())) {
      throw Refusal.invalid(
          "The invitation is to another overlay, '"
              + invitation.overlay()
              + "', than the node in "
              + flags.folder()
              + ". Choose another folder.");
    }
    flags
        .differences()
        .ofSettings(outboundOnly ? Map.of("reweave.node.outbound-only", "true") : Map.of())
        .ofSettings(port == null ? Map.of() : Map.of("server.port", port.toString()))
        .requireNone();
  }

  private String invitationText() throws IOException {
    String given = requireNonNullElse(text, System.getenv().getOrDefault("REWEAVE_INVITATION", ""));
    if (given.isBlank()) {
      throw Refusal.invalid(
          "Give the invitation as an argument, in a file, or in REWEAVE_INVITATION.");
    }
    if (given.equals("-")) {
      return new String(System.in.readNBytes(MOST_BYTES), UTF_8);
    }
    if (!new File(given).isFile()) {
      return given;
    }
    try (InputStream file = Files.newInputStream(Path.of(given))) {
      return new String(file.readNBytes(MOST_BYTES), UTF_8).replace("\uFEFF", "");
    }
  }

  private NewNode newNode() throws IOException {
    if (outboundOnly) {
      return flags.toOutboundOnlyNode(requireNonNullElse(port, USUAL_PORT));
    }
    if (port != null) {
      throw Refusal.invalid(
          "--port goes with --outbound-only. Any other node listens on the port of its --address.");
    }
    if (!flags.hasAddress()) {
      throw Refusal.invalid(
          "A new node needs --address, the URL at which other nodes reach it, or --outbound-only if"
              + " they cannot.");
    }
    return flags.toNode();
  }
}
