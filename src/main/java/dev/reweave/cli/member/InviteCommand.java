package dev.reweave.cli.member;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.cli.support.Query;
import dev.reweave.cli.support.Servers;
import dev.reweave.cli.support.Terminal;
import dev.reweave.host.Causes;
import dev.reweave.host.PrivateFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

@Command(
    name = "invite",
    description = "Has a running node mint an invitation, and prints it. It is a secret.")
final class InviteCommand implements Callable<Integer> {
  @Mixin private final FolderParameter folder = new FolderParameter();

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

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "Writes it to a file that only you can read.")
  private @Nullable Path file;

  @Mixin private final Servers servers = new Servers();

  @Override
  public Integer call() throws IOException, InterruptedException {
    JsonNode invited =
        servers.postToAgent(
            folder.path,
            "invitations" + new Query().with("validSeconds", validSeconds).with("uses", uses),
            Map.of());
    try {
      deliver(invited.path("invitation").asString());
    } catch (IOException lost) {
      servers.postToAgent(folder.path, "withdrawals", Map.of("id", invited.path("id").asString()));
      throw new IOException(
          "The invitation is withdrawn, since it cannot be written: "
              + Causes.describe(lost).replaceFirst("\\.?$", "."),
          lost);
    }
    invited.path("advice").forEach(advice -> System.err.println(advice.asString()));
    return 0;
  }

  private void deliver(String invitation) throws IOException {
    if (file == null) {
      if (Terminal.hideOutput()) {
        System.err.println(
            "Warning: Every user can read the file that this is added to. Use --out FILE for a"
                + " private one.");
      }
      System.out.println(invitation);
      Terminal.requireAllWritten();
    } else if (Files.exists(file) && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException(file + " is not a plain file");
    } else if (Files.exists(file) && !holdsAtMostInvitation(file)) {
      throw new IOException(file + " exists, and holds something else than an invitation");
    } else {
      PrivateFiles.write(file, invitation + "\n");
    }
  }

  private static boolean holdsAtMostInvitation(Path file) throws IOException {
    try (InputStream content = Files.newInputStream(file)) {
      return new String(content.readNBytes(9), UTF_8).matches("|reweave1\\.");
    }
  }
}
