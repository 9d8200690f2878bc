package dev.reweave.cli.member;

import dev.reweave.agent.mesh.Doctor;
import dev.reweave.agent.mesh.MeshMember;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.Terminal;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "doctor",
    description = "Says why this host cannot reach a peer in the WireGuard mesh.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {"0:All is well", "1:A fault was found", "2:Wrong usage"})
final class DoctorCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = PackagedService.FOLDER_HELP)
  private Path folder = Path.of(PackagedService.FOLDER);

  @Option(
      names = "--peer",
      paramLabel = "PEER",
      description = "A neighbour's name or any mesh address; by default every neighbour.")
  private @Nullable String peer;

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder node = new NodeFolder(folder);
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
