package dev.reweave.host;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps a second process out of a folder. The system frees the lock if this one is killed. */
public final class FolderLock implements Closeable {
  private final FileChannel channel;

  public FolderLock(Path folder) throws IOException {
    channel =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new IOException(
          "Another process is using " + folder + ". Stop it, or choose another folder.");
    }
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
