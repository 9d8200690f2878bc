package dev.reweave.cli.member;

import dev.reweave.cli.support.Servers;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
    name = "invitations",
    description = "Lists a running node's open invitations, or withdraws one.")
final class InvitationsCommand implements Callable<Integer> {
  @Mixin private final FolderParameter folder = new FolderParameter();

  @Option(
      names = "--withdraw",
      paramLabel = "ID",
      description = "Ends that invitation. The hosts that have joined with it stay.")
  private @Nullable String id;

  @Mixin private final Servers servers = new Servers();

  @Override
  public Integer call() throws IOException, InterruptedException {
    JsonNode open =
        id == null
            ? servers
                .agent(folder.path, Duration.ofSeconds(60))
                .get("/node/v1/membership/open-invitations")
            : servers.postToAgent(folder.path, "withdrawals", Map.of("id", id));
    System.out.println(open.isEmpty() ? "No invitation is open." : "ID        USES LEFT  EXPIRES");
    open.forEach(
        invitation ->
            System.out.printf(
                "%s  %-9d  %s%n",
                invitation.path("id").asString(),
                invitation.path("usesLeft").asInt(),
                invitation.path("expiresAt").asString().replaceAll("\\.\\d+", "")));
    return 0;
  }
}
