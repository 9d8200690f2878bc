package dev.reweave.cli.member;

import dev.reweave.cli.support.Servers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

@Command(
    name = "invite",
    description =
        "Has a running node mint an invitation, and prints it. It is a secret, and works once.")
final class InviteCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The sponsor's folder.")
  private Path folder = Path.of("");

  @Option(
      names = "--valid-seconds",
      paramLabel = "N",
      description = "How long it works; an hour by default, and a week with authorities.")
  private @Nullable Integer validSeconds;

  @Mixin private final Servers servers = new Servers();

  @Override
  public Integer call() throws IOException, InterruptedException {
    JsonNode invited =
        servers.postToAgent(
            folder,
            "invitations" + (validSeconds == null ? "" : "?validSeconds=" + validSeconds),
            Map.of());
    System.out.println(invited.path("invitation").asString());
    invited.path("advice").forEach(advice -> System.err.println(advice.asString()));
    return 0;
  }
}
