package dev.reweave.agent.mesh;

import dev.reweave.host.LimitedLog;
import dev.reweave.host.Program;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * The machine that the mesh is set up on. Nothing else in the mesh touches it, so tests can fake
 * it.
 */
interface Host {
  Path FOLDER = Path.of("/run/reweave-mesh");

  /**
   * Runs a tool with no shell between. The line is split at blanks, so its words must have been
   * checked to hold none.
   */
  Program.Result attempt(String line) throws IOException, InterruptedException;

  default String run(String line) throws IOException, InterruptedException {
    return outputOf(line, attempt(line));
  }

  private static String outputOf(String line, Program.Result result) throws IOException {
    if (result.status() != 0) {
      throw new IOException(
          "'"
              + LimitedLog.oneLine(line)
              + "' has failed: "
              + LimitedLog.oneLine(result.output().strip()));
    }
    return result.output();
  }

  /**
   * Runs a tool with the text as its input. A file would not do, since AppArmor lets wg open few.
   */
  Program.Result attemptOn(String line, String text) throws IOException, InterruptedException;

  default void runOn(String line, String text) throws IOException, InterruptedException {
    outputOf(line, attemptOn(line, text));
  }

  /**
   * From now on, runs the action whenever the mesh's nftables table is deleted. Call it again now
   * and then, in case the watch has ended.
   */
  void watchFilter(Runnable action) throws IOException;

  void stopWatching();

  boolean hasInterface(String name) throws IOException;

  Optional<String> read(Path file) throws IOException;

  /** A kernel's setting under /proc, or a private file. */
  void write(Path file, String text) throws IOException;

  /** Writes a private file only if it differs, and deletes it for no text. */
  default void keep(Path file, String text) throws IOException {
    if (text.isBlank()) {
      delete(file);
    } else if (!read(file).equals(Optional.of(text.strip()))) {
      write(file, text.strip());
    }
  }

  /**
   * Changes a file of the host in place, since it may be a mount point. Each of its bytes is one
   * character.
   */
  void edit(Path file, UnaryOperator<String> change) throws IOException;

  /** The addresses of a name, in the order in which the agent's own calls try them. */
  List<String> resolve(String name) throws IOException;

  /** Tells whether the file was there. */
  boolean delete(Path file) throws IOException;

  List<Path> list(Path folder) throws IOException;

  /** The lines of the reply, without their codes. */
  List<String> askBird(String command) throws IOException;

  /** The round trip of one echo over a link itself, whatever the routes say. */
  Optional<Duration> ping(String link, String linkLocalAddress, Duration patience)
      throws IOException;

  long nanoTime();

  void sleep(Duration time) throws InterruptedException;

  /** A condition that may need a tool. */
  interface Test {
    boolean holds() throws IOException, InterruptedException;
  }

  default boolean within(Duration limit, Test test) throws IOException, InterruptedException {
    long deadline = nanoTime() + limit.toNanos();
    while (!test.holds()) {
      if (nanoTime() - deadline > 0) {
        return false;
      }
      sleep(Duration.ofMillis(100));
    }
    return true;
  }
}
