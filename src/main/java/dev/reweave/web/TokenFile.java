package dev.reweave.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where a server keeps the operator token that it makes when none is set.
 *
 * @param settingsPrefix differs between the servers, so that an agent never takes the supervisor's
 *     token from an environment that they share
 */
public record TokenFile(Path path, String settingsPrefix) {
  private static final Logger LOG = LoggerFactory.getLogger(TokenFile.class);

  /** The stored token; a new one is logged, this once, if asked for. */
  public String readOrCreate(boolean show) throws IOException {
    if (!Files.exists(path)) {
      Files.createDirectories(path.toAbsolutePath().resolveSibling(""));
      Secrets.writeDurably(path, Secrets.fresh() + "\n");
      if (show) {
        LOG.warn(
            "No token is set. This server's token is kept in {}, and shown only now: {}",
            path,
            Files.readString(path).strip());
      }
    }
    String token = Files.readString(path).strip();
    if (token.isEmpty()) {
      throw new IOException(path + " is empty. Delete it to get a new token.");
    }
    return token;
  }
}
