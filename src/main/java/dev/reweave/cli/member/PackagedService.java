package dev.reweave.cli.member;

import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The agent that the Debian package installs. Its folder is the default of a member's commands. */
final class PackagedService {
  static final String FOLDER = "/var/lib/reweave-agent";
  private static final String UNIT = "reweave-agent.service";

  private PackagedService() {}

  static boolean isInstalled() {
    return Files.exists(Path.of("/lib/systemd/system", UNIT));
  }

  /** Starts the service if the folder is its own, and returns what the operator must know or do. */
  static String start(Path folder) throws IOException, InterruptedException {
    if (!folder.equals(Path.of(FOLDER)) || !isInstalled()) {
      return "Start the node with: reweave node " + folder;
    }
    if (!Files.isDirectory(Path.of("/run/systemd/system"))) {
      return "systemd is not running, so start the node with: reweave node " + folder;
    }
    Program.Result result =
        new Program(List.of("systemctl", "enable", "--now", UNIT), Map.of()).run();
    if (result.status() != 0) {
      throw new IOException(
          "The node is a member, but " + UNIT + " does not start: " + result.lastLine());
    }
    return UNIT + " is running.";
  }
}
