package dev.reweave.node.mesh;

import dev.reweave.host.LimitedLog;
import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs the host's network tools, with no shell between. */
final class Tools {
  /** Services and other users than root often lack these on their PATH. */
  private static final String SYSTEM_FOLDERS = ":/usr/sbin:/sbin";

  private Tools() {}

  static Optional<Path> find(String tool) {
    return Stream.of((System.getenv().getOrDefault("PATH", "") + SYSTEM_FOLDERS).split(":"))
        .filter(folder -> folder.startsWith("/"))
        .map(folder -> Path.of(folder, tool))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** The line is split at blanks, so its words must have been checked to hold none. */
  static Program.Result attempt(String line) throws IOException, InterruptedException {
    List<String> words = new ArrayList<>(List.of(line.split(" ")));
    String tool = words.get(0);
    words.set(
        0, find(tool).orElseThrow(() -> new IOException(tool + " is not installed")).toString());
    // With a LOG_LEVEL, wireguard-go would keep the pipe, and die of its end.
    return new Program(words, Map.of("WG_ENDPOINT_RESOLUTION_RETRIES", "0", "LOG_LEVEL", "")).run();
  }

  static String run(String line) throws IOException, InterruptedException {
    Program.Result result = attempt(line);
    if (result.status() != 0) {
      throw new IOException(
          "'" + line + "' has failed: " + LimitedLog.oneLine(result.output().strip()));
    }
    return result.output();
  }

  /** Runs a tool on a file that holds the text. */
  static void runOn(String line, String text) throws IOException, InterruptedException {
    Path file = Files.createTempFile(MeshHost.FOLDER, "input", "");
    try {
      run(line + " " + Files.writeString(file, text));
    } finally {
      Files.deleteIfExists(file);
    }
  }

  static boolean hasInterface(String name) throws IOException {
    return Files.readAllLines(Path.of("/proc/self/net/dev")).stream()
        .anyMatch(line -> line.strip().startsWith(name + ":"));
  }

  /** A condition that may need a tool. */
  interface Test {
    boolean holds() throws IOException, InterruptedException;
  }

  static boolean within(Duration limit, Test test) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (!test.holds()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      Thread.sleep(100);
    }
    return true;
  }
}
