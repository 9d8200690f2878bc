package dev.reweave.host;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Treats the text of a process as UTF-8 where it has no locale, as under systemd, cron or Docker.
 */
public final class NativeText {
  private static final String ENCODING = System.getProperty("sun.jnu.encoding", "UTF-8");

  private NativeText() {}

  static boolean isUtf8() {
    return ENCODING.equals("UTF-8") && Charset.defaultCharset().equals(UTF_8);
  }

  /** Sets the standard streams up, and returns the arguments as they were typed. */
  public static String[] repair(String[] arguments) {
    if (!ENCODING.matches("ANSI_X3.4-1968|US-ASCII")) {
      return arguments;
    }
    System.setOut(
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)), true, UTF_8));
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    if (US_ASCII.newEncoder().canEncode(String.join("", arguments))) {
      return arguments;
    }
    try {
      // The JVM has replaced every byte beyond ASCII, and only Linux still has them.
      String[] all = Utf8.decode(Files.readAllBytes(Path.of("/proc/self/cmdline"))).split("\0", -1);
      String[] typed =
          Arrays.copyOfRange(all, Math.max(0, all.length - 1 - arguments.length), all.length - 1);
      if (asciiOf(typed).equals(asciiOf(arguments))) {
        return typed;
      }
    } catch (IOException unavailable) {
      // The same remedy serves.
    }
    throw new IllegalArgumentException(
        "An argument has characters beyond ASCII, which this locale garbles. Set LC_ALL=C.UTF-8.");
  }

  private static List<String> asciiOf(String[] words) {
    return Stream.of(words).map(word -> word.replaceAll("\\P{ASCII}", "")).toList();
  }
}
