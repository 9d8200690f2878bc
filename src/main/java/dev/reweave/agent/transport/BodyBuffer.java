package dev.reweave.agent.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;

/** Collects a body, within a limit of its own and the node's {@link MemoryBudget}. */
public final class BodyBuffer {
  private static final int CHUNK_BYTES = 2048;

  private final MemoryBudget.Lease lease;
  private final int maxBytes;
  private byte[] bytes = new byte[0];
  private int size;

  public BodyBuffer(MemoryBudget.Lease lease, int maxBytes) {
    this.lease = lease;
    this.maxBytes = maxBytes;
  }

  /** Throws a {@link Refusal} if there is no room. */
  public void append(ByteBuffer more) {
    int length = more.remaining();
    if (length > maxBytes - size) {
      throw new Refusal(ErrorCode.TOO_LARGE, "A message has at most " + maxBytes + " bytes.");
    }
    lease.cover((long) size + length);
    if (size + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.min(maxBytes, Math.max(size + length, size * 3 / 2)));
    }
    more.get(bytes, size, length);
    size += length;
  }

  public BodyBuffer readFrom(InputStream body) throws IOException {
    byte[] chunk = new byte[CHUNK_BYTES];
    for (int read = body.read(chunk); read >= 0; read = body.read(chunk)) {
      append(ByteBuffer.wrap(chunk, 0, read));
    }
    return this;
  }

  /** Gives the bytes up. Decoding is strict, since replacing bad bytes would hide the fault. */
  public String takeText() {
    ByteBuffer whole = ByteBuffer.wrap(bytes, 0, size);
    bytes = new byte[0];
    size = 0;
    try {
      return UTF_8.newDecoder().decode(whole).toString();
    } catch (CharacterCodingException notText) {
      throw new Refusal(ErrorCode.INVALID_REQUEST, "A message must be valid UTF-8.");
    }
  }
}
