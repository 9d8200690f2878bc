package dev.reweave.format.text;

import dev.reweave.format.building.Warnings;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.util.zip.GZIPInputStream;

/**
 * A file as text, whatever its compression and encoding.
 *
 * @param preview its start, which is still to be read from the text too
 */
public record TextInput(BufferedReader text, String preview) {
  public static TextInput of(InputStream input, long mostBytes, Warnings warnings)
      throws IOException {
    BufferedReader text =
        new BufferedReader(new TextDecoder(decompressed(input, mostBytes), warnings));
    CharBuffer start = CharBuffer.allocate(Chars.PREVIEW);
    text.mark(Chars.PREVIEW + 1);
    int read = 0;
    while (read >= 0 && start.hasRemaining()) {
      read = text.read(start);
    }
    text.reset();
    return new TextInput(text, start.flip().toString());
  }

  private static InputStream decompressed(InputStream input, long mostBytes) throws IOException {
    InputStream buffered = new BufferedInputStream(new BoundedBytes(input, mostBytes));
    buffered.mark(2);
    boolean gzip = buffered.read() == 0x1F && buffered.read() == 0x8B;
    buffered.reset();
    return gzip ? new BoundedBytes(new GZIPInputStream(buffered, 1 << 16), mostBytes) : buffered;
  }
}
