package dev.reweave.node;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs the operator's program for one event. What peers say reaches it in the environment, never in
 * a shell.
 */
record HookProgram(Path program, Duration timeLimit, Contact self) {
  private static final LimitedLog LOG = LimitedLog.forEvents(HookProgram.class);

  enum Event {
    UP,
    RETIRING,
    DOWN
  }

  /** Whether it exited with 0 in time. */
  boolean run(Event event, Contact peer) throws InterruptedException {
    String word = event.name().toLowerCase(Locale.ROOT);
    String fault;
    try {
      ProcessBuilder builder =
          new ProcessBuilder(program.toString(), word)
              .redirectOutput(ProcessBuilder.Redirect.INHERIT)
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      builder.environment().keySet().removeIf(name -> name.startsWith("REWEAVE_"));
      describe("REWEAVE_NODE", self, builder.environment());
      describe("REWEAVE_PEER", peer, builder.environment());
      fault = faultOf(builder.start());
    } catch (IOException | IllegalArgumentException notStarted) {
      fault = notStarted.toString();
    }
    LOG.write(
        "Hook {} {}: {}", word, Records.write(peer.name()), requireNonNullElse(fault, "done"));
    return fault == null;
  }

  private @Nullable String faultOf(Process process) throws IOException, InterruptedException {
    try {
      process.getOutputStream().close();
      if (!process.waitFor(timeLimit.toMillis(), TimeUnit.MILLISECONDS)) {
        return "not done after " + timeLimit.toMillis() + " ms";
      }
      return process.exitValue() == 0 ? null : "exit status " + process.exitValue();
    } finally {
      if (process.isAlive()) {
        Stream.concat(process.descendants(), Stream.of(process.toHandle()))
            .toList()
            .forEach(ProcessHandle::destroyForcibly);
      }
    }
  }

  private static void describe(String prefix, Contact node, Map<String, String> environment) {
    environment.put(prefix, node.name());
    environment.put(prefix + "_KEY", node.key());
    environment.put(prefix + "_ADDRESS", node.address());
    node.attributes()
        .forEach(
            (name, value) ->
                environment.put(
                    prefix + "_ATTR_" + name.toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "_"),
                    value));
  }
}
