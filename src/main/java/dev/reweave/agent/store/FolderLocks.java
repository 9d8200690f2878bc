package dev.reweave.agent.store;

import dev.reweave.host.FolderLock;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Takes turns at a folder: an agent waits for a command's edit, and an edit gives way to an agent.
 */
public final class FolderLocks {
  /** So many times 100 ms. */
  private static final int TRIES = 30;

  private FolderLocks() {}

  public static FolderLock await(Path folder) throws IOException, InterruptedException {
    for (int tries = 0; tries < TRIES; tries++) {
      Optional<FolderLock> lock = tryLock(folder);
      if (lock.isPresent()) {
        return lock.get();
      }
      Thread.sleep(100);
    }
    try {
      return new FolderLock(folder);
    } catch (OverlappingFileLockException held) {
      throw new IOException(
          "This program runs the node in " + folder + " already. Close that one first.");
    }
  }

  public static Optional<FolderLock> tryLock(Path folder) {
    try {
      return Optional.of(new FolderLock(folder));
    } catch (IOException | OverlappingFileLockException held) {
      return Optional.empty();
    }
  }

  /** Only looks, so it makes no file that the agent's user could not open. */
  public static boolean isHeld(Path folder) throws IOException {
    try (FileChannel lock = FileChannel.open(folder.resolve("lock"))) {
      return lock.tryLock(0, Long.MAX_VALUE, true) == null;
    } catch (NoSuchFileException neverHeld) {
      return false;
    } catch (OverlappingFileLockException heldHere) {
      return true;
    }
  }
}
