package dev.reweave.cli.member;

import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.mesh.WireGuardMesh;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.Servers;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "leave",
    description = "Detaches a running node for good, once a drain has left it one neighbour.")
final class LeaveCommand implements Callable<Integer> {
  @Mixin private final FolderParameter folder = new FolderParameter();

  @Option(
      names = "--cancel",
      description = "Takes back a leave that was refused, so that the node accepts links again.")
  private boolean cancel;

  @Mixin private final Servers servers = new Servers();

  @Override
  public Integer call() throws IOException, InterruptedException {
    boolean settling =
        servers
            .postToAgent(folder.path, cancel ? "stay" : "leave", Map.of())
            .path("settling")
            .asBoolean();
    Optional<MeshMember> mesh = MeshMember.of(new NodeFolder(folder.path));
    if (!cancel && mesh.isPresent()) {
      new WireGuardMesh(mesh.get()).tearDown();
    }
    System.err.println(
        cancel
            ? "The node stays."
            : settling
                ? "The node has left. Keep it running until its neighbour has heard."
                : "The node has left, and can be stopped.");
    return 0;
  }
}
