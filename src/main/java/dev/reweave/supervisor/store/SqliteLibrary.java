package dev.reweave.supervisor.store;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.sqlite.SQLiteJDBCLoader;

/**
 * SQLite's driver unpacks a native library and loads it, which a folder that is full or mounted
 * noexec does not allow.
 */
public final class SqliteLibrary {
  private static final String FOLDER = "org.sqlite.tmpdir";
  private static final long ROOM_BYTES = 4 << 20;

  private SqliteLibrary() {}

  /** From the temporary folder, or else from the given one. */
  public static synchronized void load(Path other) throws IOException {
    Path temporary = Path.of(System.getProperty(FOLDER, System.getProperty("java.io.tmpdir")));
    Path own =
        suits(temporary) || !suits(other) ? null : Files.createTempDirectory(other, "sqlite");
    try {
      System.setProperty(FOLDER, requireNonNullElse(own, temporary).toString());
      SQLiteJDBCLoader.initialize();
    } catch (Exception failed) {
      throw new IOException(
          "SQLite's library can be loaded neither from "
              + temporary
              + " nor from "
              + other
              + ", as when they are full or mounted noexec. Name another folder with"
              + " REWEAVE_JAVA_OPTS=-D"
              + FOLDER
              + "=DIR.");
    } finally {
      System.setProperty(FOLDER, temporary.toString());
      // A library that is loaded needs its file no more.
      FileUtils.deleteQuietly(own == null ? null : own.toFile());
    }
  }

  private static boolean suits(Path folder) {
    try {
      Path probe = Files.createTempFile(folder, "probe", null);
      try {
        return probe.toFile().setExecutable(true)
            && Files.isExecutable(probe)
            && folder.toFile().getUsableSpace() > ROOM_BYTES;
      } finally {
        Files.delete(probe);
      }
    } catch (IOException unwritable) {
      return false;
    }
  }
}
