package dev.reweave.cli.member;

import dev.reweave.cli.support.Query;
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
    description = "Has a running node mint an invitation, and prints it. It is a secret.")
final class InviteCommand implements Callable<Integer> {
  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "FOLDER",
      description = PackagedService.FOLDER_HELP)
  private Path folder = Path.of(PackagedService.FOLDER);

  @Option(
      names = "--uses",
      paramLabel = "N",
      description = "How many hosts may join with it; 1 by default.")
  private @Nullable Integer uses;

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
            "invitations" + new Query().with("validSeconds", validSeconds).with("uses", uses),
            Map.of());
    System.out.println(invited.path("invitation").asString());
    invited.path("advice").forEach(advice -> System.err.println(advice.asString()));
    return 0;
  }
}
