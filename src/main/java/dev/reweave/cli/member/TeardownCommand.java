package dev.reweave.cli.member;

import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.mesh.WireGuardMesh;
import dev.reweave.agent.store.FolderLocks;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.host.FolderLock;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "teardown",
    description =
        "Removes all that the WireGuard mesh has set up on this host. The node's folder stays.")
final class TeardownCommand implements Callable<Integer> {
  @Mixin private final FolderParameter folder = new FolderParameter();

  @Override
  public Integer call() throws IOException, InterruptedException {
    MeshMember host =
        MeshMember.of(new NodeFolder(folder.path))
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "This node is in no WireGuard mesh, so there is nothing to remove."));
    try (FolderLock unused =
        FolderLocks.tryLock(folder.path)
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "The agent is running, and would set the mesh up again. Stop it first."))) {
      new WireGuardMesh(host).tearDown();
    }
    System.err.println(
        "The mesh is removed from this host. If the host is given up, have its neighbours run"
            + " reweave evict.");
    return 0;
  }
}
