package dev.reweave.agent.store;

import dev.reweave.protocol.Records;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads the files of a node's folder, and says what to do about one that is damaged. */
record FolderFiles(Path path) {
  public static final String CHARTER = "node.json";
  public static final String STATE = "state.json";
  static final String HOOKED = "hooked.json";

  /** Reads one file. */
  public interface Reading<T> {
    T run() throws IOException;
  }

  public <T> T read(String file, Class<T> type) throws IOException {
    return read(
        file,
        () -> {
          try (InputStream json = Files.newInputStream(path.resolve(file))) {
            return Records.read(Records.write(StoredJson.read(json)), type);
          }
        });
  }

  public <T> T read(String file, Reading<T> reading) throws IOException {
    try {
      return reading.run();
    } catch (IllegalArgumentException broken) {
      throw damaged(file, "is damaged: " + broken.getMessage());
    } catch (NoSuchFileException absent) {
      throw damaged(file, "is missing");
    }
  }

  public IOException damaged(String file, String how) {
    return new IOException(
        path.resolve(file)
            + " "
            + how
            + ". "
            + (file.equals(HOOKED)
                ? "Delete it, and take down by hand what the hook set up for former neighbours."
                : "Do not restore an old copy. Have this node's neighbours evict it, and join anew"
                    + " with a new folder."));
  }
}
