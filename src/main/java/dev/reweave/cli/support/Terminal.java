package dev.reweave.cli.support;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.PrivateFiles;
import java.io.BufferedReader;
import java.io.Console;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** What the standard streams lead to. Output for a pipe has no colour and moves no cursor. */
public final class Terminal {
  public static final String CLEAR_LINE = "\r\033[K";

  /** The colours of standard output, by their ANSI codes. */
  public enum Colour {
    RED(31),
    GREEN(32),
    YELLOW(33);

    private final int code;

    Colour(int code) {
      this.code = code;
    }

    public String on(String text) {
      return COLOURED ? "\033[" + code + "m" + text + "\033[0m" : text;
    }
  }

  private static final boolean DUMB = "dumb".equals(System.getenv("TERM"));
  private static final boolean COLOURED =
      isTerminal("stdout") && !DUMB && requireNonNullElse(System.getenv("NO_COLOR"), "").isEmpty();

  private Terminal() {}

  public static boolean canRedrawLine() {
    return isTerminal("stderr") && !DUMB;
  }

  public static boolean canAsk() {
    return isTerminal("stdin");
  }

  /** Whether the user answers yes. */
  public static boolean ask(String question) throws IOException {
    System.err.print(printable(question) + " [y/N] ");
    String answer =
        new BufferedReader(new InputStreamReader(System.in, Charset.defaultCharset())).readLine();
    return answer != null && answer.strip().matches("(?i)y|yes");
  }

  /** Text from a file or a server, with whatever could steer a terminal written as an escape. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    text.chars()
        .forEach(
            unit -> {
              boolean reorders =
                  (unit >= 0x202a && unit <= 0x202e) || (unit >= 0x2066 && unit <= 0x2069);
              if (Character.isISOControl(unit) || reorders) {
                safe.append("\\u%04x".formatted(unit));
              } else {
                safe.append((char) unit);
              }
            });
    return safe.toString();
  }

  /**
   * Java's console speaks only for input and output together, so Linux is asked about each stream.
   */
  private static boolean isTerminal(String stream) {
    if (!Files.isDirectory(Path.of("/proc/self/fd"))) {
      return consoleIsTerminal();
    }
    try {
      return Path.of("/dev", stream).toRealPath().toString().matches("/dev/(pts/|tty|console).*");
    } catch (IOException pipe) {
      return false;
    }
  }

  /** JDK 22 to 24 have a console for pipes too, and a new method that tells them apart. */
  private static boolean consoleIsTerminal() {
    Optional<Console> console = Optional.ofNullable(System.console());
    try {
      return console.isPresent()
          && (Boolean) Console.class.getMethod("isTerminal").invoke(console.get());
    } catch (ReflectiveOperationException olderJdk) {
      return true;
    }
  }

  /**
   * Throws if some output was lost, unless its reader has only had enough, as {@code head} does.
   */
  public static void requireWritten() throws IOException {
    if (!outputIsPipe()) {
      requireAllWritten();
    }
  }

  /** For output that is worthless in part. */
  public static void requireAllWritten() throws IOException {
    if (System.out.checkError()) {
      throw new IOException("Not all could be written to standard output.");
    }
  }

  /**
   * Makes the file private that the shell has just opened as standard output. Tells whether others
   * can still read it.
   */
  public static boolean hideOutput() {
    Path output = Path.of("/dev/stdout");
    try {
      if (Files.isRegularFile(output) && Files.size(output) == 0) {
        PrivateFiles.makePrivate(output);
      }
      return Files.isRegularFile(output) && PrivateFiles.isReadableByAll(output);
    } catch (IOException notOwn) {
      return true;
    }
  }

  private static boolean outputIsPipe() {
    try {
      int fileType = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") >> 12;
      return fileType == 1;
    } catch (IOException | UnsupportedOperationException | IllegalArgumentException unknown) {
      return false;
    }
  }
}
