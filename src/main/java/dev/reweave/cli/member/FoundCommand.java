package dev.reweave.cli.member;

import dev.reweave.node.enrolment.Enrolment;
import dev.reweave.node.enrolment.SupervisorClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "found",
    description = {
      "Starts an AGENTS overlay of one node, which others then join by invitation.",
      "The supervisor's token comes from REWEAVE_TOKEN."
    })
final class FoundCommand implements Callable<Integer> {
  @Option(names = "--name", required = true, description = "The overlay's name.")
  private String overlay = "";

  @Option(
      names = "--supervisor",
      required = true,
      paramLabel = "URL",
      description = "The supervisor, whose key the node pins.")
  private String supervisorUrl = "";

  @Option(names = "--directed", description = "Links have a direction.")
  private boolean directed;

  @Mixin private final NewNodeFlags flags = new NewNodeFlags();

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> notices = new ArrayList<>();
    new Enrolment(flags.toNode(), flags.folder, notices::add)
        .found(overlay, directed, new SupervisorClient(flags.servers.supervisor(supervisorUrl)));
    System.err.printf(
        "Founded '%s'. Start its node with: reweave node %s%n", overlay, flags.folder);
    notices.forEach(System.err::println);
    return 0;
  }
}
