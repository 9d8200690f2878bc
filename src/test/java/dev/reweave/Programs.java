package dev.reweave;

import java.io.File;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the programs that some tests need, and skip without. */
public final class Programs {
  private Programs() {}

  public static Optional<File> onPath(String program) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .filter(File::canExecute)
        .findFirst();
  }
}
