package dev.reweave.format;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Target;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads a topology or a target from a stream, whose content tells its compression, encoding and
 * format.
 */
public final class TopologyReader {
  private static final int PREVIEW = 1 << 16;

  private TopologyReader() {}

  /** Throws a {@link Refusal} that names the cause, and the line where there is one. */
  public static Reading read(InputStream input, ReadOptions options, Limits limits)
      throws IOException {
    Warnings warnings = new Warnings();
    try {
      BufferedReader text =
          new BufferedReader(new TextDecoder(decompressed(input, limits), warnings));
      String preview = preview(text);
      Format format = options.format() == null ? Sniffer.formatOf(preview) : options.format();
      Draft draft = new Draft(options, limits, warnings);
      Target target = format == Format.JSON ? new JsonReader(draft).read(text) : null;
      if (format == Format.EDGELIST) {
        EdgeListReader.read(text, draft);
      }
      return new Reading(
          format, target == null ? new Target.Whole(draft.finish()) : target, warnings.toList());
    } catch (ZipException | EOFException broken) {
      throw new Refusal(
          ErrorCode.MALFORMED_TOPOLOGY,
          "The data is damaged or cut short (" + broken.getMessage() + "). Send it again.");
    }
  }

  private static InputStream decompressed(InputStream input, Limits limits) throws IOException {
    InputStream buffered = new BufferedInputStream(new BoundedBytes(input, limits.bytes()));
    buffered.mark(2);
    boolean gzip = buffered.read() == 0x1F && buffered.read() == 0x8B;
    buffered.reset();
    return gzip
        ? new BoundedBytes(new GZIPInputStream(buffered, 1 << 16), limits.bytes())
        : buffered;
  }

  private static String preview(BufferedReader text) throws IOException {
    CharBuffer start = CharBuffer.allocate(PREVIEW);
    text.mark(PREVIEW + 1);
    int read = 0;
    while (read >= 0 && start.hasRemaining()) {
      read = text.read(start);
    }
    text.reset();
    return start.flip().toString();
  }
}
