package dev.reweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.node.FirstJoin;
import dev.reweave.node.NodeFolder;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import dev.reweave.topology.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "join",
    description = {
      "Makes a node and its key on this machine, and links it to the invitation's sponsor.",
      "Given the folder of a running member instead, it links that member, which heals a split."
    })
final class JoinCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      paramLabel = "INVITATION",
      description = "What invite printed, or - to read it from standard input.")
  private String text = "";

  @Mixin private final NewNodeFlags flags = new NewNodeFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Invitation invitation =
        Invitation.parse(
            text.equals("-") ? new String(System.in.readNBytes(1 << 16), UTF_8) : text);
    if (NodeFolder.exists(flags.folder)) {
      ServerClient.ofNode(flags.folder)
          .post("/node/v1/membership/join", Map.of("invitation", invitation.toText()));
      System.err.printf("Linked to '%s'.%n", invitation.sponsor());
      return 0;
    }
    NewNode node = flags.toNode();
    NodeFolder folder =
        node.writeTo(
            flags.folder,
            new NodeFolder.Charter(
                node.name(), invitation.overlay(), invitation.overlayId(), invitation.directed()),
            invitation.supervisorKey(),
            NodeState.initial(List.of()));
    Optional<Message.Welcome> answer;
    try {
      answer = FirstJoin.attempt(folder, node.contact(), invitation);
      answer
          .map(Message.Welcome::refusal)
          .ifPresent(
              refusal -> {
                throw Refusal.invalid(refusal);
              });
    } catch (Refusal | Operator.Refused refused) {
      folder.discard();
      throw refused;
    }
    if (answer.isEmpty()) {
      throw new IOException(
          "The sponsor does not answer at "
              + invitation.address()
              + ". The folder is kept: start its node, which goes on trying.");
    }
    System.err.printf(
        "Joined '%s' through '%s'. Start the node with: java -jar reweave.jar node %s%n",
        invitation.overlay(), invitation.sponsor(), flags.folder);
    return 0;
  }
}
