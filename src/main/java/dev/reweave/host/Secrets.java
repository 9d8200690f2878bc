package dev.reweave.host;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.Base64;

/** Makes secrets, and writes files that only their owner can read and that a crash leaves whole. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  /** 32 random bytes, as base64url. */
  public static String fresh() {
    byte[] bytes = new byte[32];
    RANDOM.nextBytes(bytes);
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  public static MessageDigest sha256() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public static byte[] bytesOf(String secret) {
    return Base64.getUrlDecoder().decode(secret.strip());
  }

  /** When this returns, the new content survives a loss of power; until then, the old one does. */
  public static void writeDurably(Path file, String content) throws IOException {
    PrivateFiles.write(file, content);
  }
}
