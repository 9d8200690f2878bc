package dev.reweave.cli.operate;

import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file that the user names, where {@code -} is standard input. */
final class InputFile {
  /** What the JDK can send as one body. */
  private static final int MOST_BYTES = 1 << 30;

  private InputFile() {}

  static byte[] read(String name) throws IOException {
    if (name.equals("-")) {
      return bounded(System.in, "Standard input");
    }
    if (Files.isDirectory(Path.of(name))) {
      throw Refusal.invalid(name + " is a folder. Name a file.");
    }
    try (InputStream file = Files.newInputStream(Path.of(name))) {
      return bounded(file, name);
    }
  }

  private static byte[] bounded(InputStream input, String name) throws IOException {
    byte[] bytes = input.readNBytes(MOST_BYTES);
    if (bytes.length == 0) {
      throw Refusal.invalid(name + " is empty.");
    }
    if (input.read() >= 0) {
      throw Refusal.invalid(name + " has more than 1 GiB. Compress it with gzip.");
    }
    return bytes;
  }
}
