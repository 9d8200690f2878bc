package dev.reweave.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;

/**
 * Where a server keeps the operator token that it makes when none is set. Its read token lies
 * beside it.
 *
 * @param settingsPrefix differs between the servers, so that an agent never takes the supervisor's
 *     token from an environment that they share
 */
public record TokenFile(Path path, String settingsPrefix) {
  public String read() throws IOException {
    String token = Files.readString(path).strip();
    if (token.isEmpty()) {
      throw new IOException(path + " is empty. Delete it to get a new token.");
    }
    return token;
  }

  public String readOrCreate() throws IOException {
    if (!Files.exists(path)) {
      PrivateFiles.makeFolder(path.toAbsolutePath().resolveSibling(""));
      PrivateFiles.write(path, Secrets.fresh() + "\n");
    }
    return read();
  }

  /**
   * A server whose disk is full must still start, so that its health can say so. No one knows its
   * read token then.
   */
  public String readOrCreateForReaders() {
    try {
      return new TokenFile(path.resolveSibling("read-token"), settingsPrefix).readOrCreate();
    } catch (IOException failed) {
      LoggerFactory.getLogger(TokenFile.class)
          .warn("There is no read token until the next start: {}", Causes.describe(failed));
      return Secrets.fresh();
    }
  }
}
