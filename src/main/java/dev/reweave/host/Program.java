package dev.reweave.host;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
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

  /** The program could not be started, which says nothing of what it would have found. */
  public static final class NotStarted extends IOException {
    private static final long serialVersionUID = 1;

    NotStarted(IOException cause) {
      super(cause.getMessage(), cause);
    }
  }

  /**
   * The JDK's usual way runs a helper from its own folder, which fails from the moment that the JRE
   * is updated. Call this before any program runs.
   */
  public static void launchWithoutHelper() {
    if (System.getProperty("os.name").equals("Linux")) {
      System.getProperties().putIfAbsent("jdk.lang.Process.launchMechanism", "FORK");
    }
  }

  /**
   * Its output goes to a pipe, so it needs no room on a disk. An interrupt kills it, with all that
   * it has started.
   */
  public Result run() throws IOException, InterruptedException {
    return run("", KEPT_BYTES);
  }

  /** The same with an input, and with so many bytes of its output kept. */
  public Result run(String input, int keptBytes) throws IOException, InterruptedException {
    Process process = start(builder());
    try (InputStream pipe = process.getInputStream()) {
      return follow(process, input, keptBytes, () -> pipe.readNBytes(pipe.available()));
    }
  }

  /**
   * The same for one that may leave a daemon running, which the end of a pipe would break. Its
   * output goes to a file in the folder.
   */
  public Result runWithOutputIn(Path folder) throws IOException, InterruptedException {
    Path file = Files.createTempFile(folder, "output", null);
    try (RandomAccessFile output = new RandomAccessFile(file.toFile(), "rw")) {
      return follow(
          start(builder().redirectOutput(ProcessBuilder.Redirect.appendTo(file.toFile()))),
          "",
          KEPT_BYTES,
          () -> {
            output.seek(Math.max(output.getFilePointer(), output.length() - KEPT_BYTES));
            byte[] more = new byte[KEPT_BYTES];
            int read = Math.max(0, output.read(more));
            if (output.length() > MOST_BYTES) {
              output.setLength(0);
            }
            return Arrays.copyOf(more, read);
          });
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private interface Output {
    /** What has been printed since the last call, without waiting. */
    byte[] more() throws IOException;
  }

  private static Process start(ProcessBuilder builder) throws IOException {
    try {
      return builder.redirectErrorStream(true).start();
    } catch (IOException failed) {
      throw new NotStarted(failed);
    }
  }

  /** From another thread, since the program may have to be heard before it reads on. */
  private static void feed(Process process, String input) {
    Runnable write =
        () -> {
          try (OutputStream pipe = process.getOutputStream()) {
            pipe.write(input.getBytes(UTF_8));
          } catch (IOException ended) {
            // Its status and its output say why it has stopped reading.
          }
        };
    if (input.isEmpty()) {
      write.run();
    } else {
      Threads.daemons("program-input").newThread(write).start();
    }
  }

  private static Result follow(Process process, String input, int keptBytes, Output output)
      throws IOException, InterruptedException {
    try {
      feed(process, input);
      byte[] end = new byte[0];
      boolean ended = false;
      for (byte[] more = end; !ended; ) {
        ended = process.waitFor(more.length > 0 ? 1 : 100, TimeUnit.MILLISECONDS);
        more = output.more();
        byte[] both = ByteBuffer.allocate(end.length + more.length).put(end).put(more).array();
        end = Arrays.copyOfRange(both, Math.max(0, both.length - keptBytes), both.length);
      }
      return new Result(process.exitValue(), new String(end, UTF_8));
    } finally {
      if (process.isAlive()) {
        Stream.concat(Stream.of(process.toHandle()), process.descendants())
            .toList()
            .forEach(ProcessHandle::destroyForcibly);
      }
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
