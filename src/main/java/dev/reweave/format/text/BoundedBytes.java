package dev.reweave.format.text;

import dev.reweave.format.building.Malformed;
import java.io.IOException;
import java.io.InputStream;

/** Refuses a stream once it has passed a number of bytes. */
public final class BoundedBytes extends InputStream {
  private final InputStream source;
  private final long limit;
  private long count;

  public BoundedBytes(InputStream source, long limit) {
    this.source = source;
    this.limit = limit;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int read = source.read(into, offset, length);
    count += Math.max(0, read);
    if (count > limit) {
      throw Malformed.exceeded("bytes", limit, "body");
    }
    return read;
  }

  /** Never 0, or GZIPInputStream would drop a further member that has yet to arrive. */
  @Override
  public int available() {
    return 1;
  }
}
