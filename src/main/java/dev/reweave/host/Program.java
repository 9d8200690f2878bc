package dev.reweave.host;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;

/** Another program, run with some variables in the place of Reweave's own. */
public record Program(List<String> command, Map<String, String> variables) {
  private static final int KEPT_BYTES = 16 << 10;
  private static final int MOST_BYTES = 1 << 20;

  /**
   * Java writes an environment in the locale's encoding, which may be ASCII. This fixed script gets
   * the variables as octal escapes, and sets them without reading any as a command.
   */
  private static final String SET_VARIABLES =
      "while [ \"$1\" != -- ]; do v=$(printf '%bx' \"$1\"); export \"${v%x}\"; shift; done; shift;"
          + " exec \"$@\"";

  /** How a run ended, and the end of what it printed on both streams. */
  public record Result(int status, String output) {
    public String lastLine() {
      return LimitedLog.oneLine(output.strip().lines().reduce("", (earlier, later) -> later));
    }

    public Result requireSuccess() throws IOException {
      if (status != 0) {
        throw new IOException(
            "exit status " + status + (lastLine().isEmpty() ? "" : ": " + lastLine()));
      }
      return this;
    }
  }

  /** An interrupt kills the program, with all that it has started. */
  public Result run() throws IOException, InterruptedException {
    // A file and no pipe, so that a daemon which the program leaves running is not broken by its
    // end.
    Path file = Files.createTempFile("reweave", ".out");
    try (RandomAccessFile output = new RandomAccessFile(file.toFile(), "rw")) {
      Process process =
          builder()
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.appendTo(file.toFile()))
              .start();
      try {
        process.getOutputStream().close();
        while (!process.waitFor(100, TimeUnit.MILLISECONDS)) {
          if (output.length() > MOST_BYTES) {
            output.setLength(0);
          }
        }
        output.seek(Math.max(0, output.length() - KEPT_BYTES));
        byte[] end = new byte[KEPT_BYTES];
        return new Result(
            process.exitValue(), new String(end, 0, Math.max(0, output.read(end)), UTF_8));
      } finally {
        if (process.isAlive()) {
          Stream.concat(Stream.of(process.toHandle()), process.descendants())
              .toList()
              .forEach(ProcessHandle::destroyForcibly);
        }
      }
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private ProcessBuilder builder() {
    boolean escaped =
        !NativeText.isUtf8()
            && Files.isExecutable(Path.of("/bin/sh"))
            && !US_ASCII.newEncoder().canEncode(variables.toString());
    ProcessBuilder builder =
        new ProcessBuilder(
            !escaped
                ? command
                : Stream.of(
                        Stream.of("/bin/sh", "-c", SET_VARIABLES, "reweave"),
                        variables.entrySet().stream()
                            .map(variable -> variable.getKey() + "=" + octal(variable.getValue())),
                        Stream.of("--"),
                        command.stream())
                    .flatMap(Function.identity())
                    .toList());
    builder.environment().keySet().removeIf(name -> name.startsWith("REWEAVE_"));
    builder.environment().putAll(escaped ? Map.of() : variables);
    return builder;
  }

  private static String octal(String text) {
    StringBuilder escapes = new StringBuilder();
    for (byte unit : text.getBytes(UTF_8)) {
      escapes.append("\\0%03o".formatted(unit & 0xFF));
    }
    return escapes.toString();
  }
}
