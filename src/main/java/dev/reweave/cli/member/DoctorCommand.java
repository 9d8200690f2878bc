package dev.reweave.cli.member;

import dev.reweave.agent.mesh.Doctor;
import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.Terminal;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "doctor",
    description = "Says why this host cannot reach a peer in the WireGuard mesh.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:All is well", "1:A fault was found", "2:Wrong usage"})
final class DoctorCommand implements Callable<Integer> {
  @Mixin private final FolderParameter folder = new FolderParameter();

  @Option(
      names = "--peer",
      paramLabel = "PEER",
      description =
          "A member's name or mesh address; by default all, or in a large mesh the neighbours.")
  private @Nullable String peer;

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder node = new NodeFolder(folder.path);
    MeshMember host =
        MeshMember.of(node)
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "This node is in no WireGuard mesh. 'reweave status' shows how its overlay"
                            + " is doing."));
    List<Doctor.Finding> findings = new Doctor(host, node).examine(peer);
    findings.forEach(
        found ->
            System.out.println(
                (found.sound() ? "ok     " : "FAULT  ") + Terminal.printable(found.text())));
    return findings.stream().allMatch(Doctor.Finding::sound) ? 0 : 1;
  }
}
