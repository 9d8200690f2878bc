package dev.reweave.format.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UnsupportedEncodingException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ProxyInputStream;
import org.apache.commons.io.input.XmlStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A file as text, whatever its compression and encoding.
 *
 * @param preview its start, which is still to be read from the text too
 */
public record TextInput(BufferedReader text, String preview) {
  private static final int DECLARATION_BYTES = 1024;

  /** Reads one kind of file. */
  public interface Parser<T> {
    T parse(TextInput input) throws IOException;
  }

  /**
   * Has the text parsed, and adds what may have happened to it on its way to the cause of a
   * refusal.
   */
  public static <T> T read(
      InputStream input, long mostBytes, @Nullable String charset, Parser<T> parser)
      throws IOException {
    try {
      TextInput opened = of(input, mostBytes, charset);
      try {
        return parser.parse(opened);
      } catch (Refusal refusal) {
        if (refusal.code() != ErrorCode.MALFORMED_TOPOLOGY
            || !opened.hasNoLineEnd()
            || opened.preview.matches("(?s)\\s*([\\[{<].*)?")) {
          throw refusal;
        }
        throw new Refusal(
            refusal.code(),
            refusal.detail()
                + " The text has no line end. curl -d @FILE drops them, and --data-binary keeps"
                + " them.",
            refusal.facts());
      }
    } catch (ZipException | EOFException broken) {
      throw Malformed.damaged(broken);
    }
  }

  public boolean hasNoLineEnd() {
    return preview.indexOf('\n') < 0 && preview.indexOf('\r') < 0;
  }

  /**
   * As in RFC 7303, a byte-order mark comes before the named charset, and that before an XML
   * declaration.
   */
  private static TextInput of(InputStream input, long mostBytes, @Nullable String charset)
      throws IOException {
    BOMInputStream bytes =
        BOMInputStream.builder()
            .setInputStream(decompressed(input, mostBytes))
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get();
    InputStream rest = new BufferedInputStream(bytes);
    rest.mark(DECLARATION_BYTES);
    byte[] head = rest.readNBytes(DECLARATION_BYTES);
    rest.reset();
    if (new String(head, US_ASCII).startsWith("PK\3\4")) {
      throw Malformed.at(
          1,
          "this is a ZIP archive or a workbook. Send the file inside, or save the sheet as CSV.");
    }
    BufferedReader text =
        new BufferedReader(
            new CheckedText(
                rest,
                bytes.hasBOM()
                    ? named(bytes.getBOMCharsetName())
                    : charset != null ? named(charset) : declaredIn(head)));
    CharBuffer start = CharBuffer.allocate(Chars.PREVIEW);
    text.mark(Chars.PREVIEW + 1);
    int read = 0;
    while (read >= 0 && start.hasRemaining()) {
      read = text.read(start);
    }
    text.reset();
    return new TextInput(text, start.flip().toString());
  }

  private static Charset declaredIn(byte[] head) throws IOException {
    try (XmlStreamReader xml = XmlStreamReader.builder().setByteArray(head).get()) {
      // A declaration of UTF-16 in single bytes is left over from before the file was converted.
      return head.length > 1 && head[0] != 0 && head[1] != 0 && xml.getEncoding().startsWith("UTF")
          ? UTF_8
          : named(xml.getEncoding());
    } catch (UnsupportedEncodingException unknown) {
      throw Malformed.at(
          1,
          "the encoding "
              + Malformed.quote(String.valueOf(unknown.getMessage()))
              + " is unknown. Save the file as UTF-8.");
    }
  }

  private static Charset named(String charset) {
    try {
      return Charset.forName(charset);
    } catch (IllegalArgumentException unknown) {
      throw Refusal.invalid(
          "The charset "
              + Malformed.quote(charset)
              + " is unknown. Give a name such as windows-1252.");
    }
  }

  private static InputStream decompressed(InputStream input, long mostBytes) throws IOException {
    InputStream buffered = new BufferedInputStream(bounded(input, mostBytes));
    buffered.mark(2);
    boolean gzip = buffered.read() == 0x1F && buffered.read() == 0x8B;
    buffered.reset();
    return gzip
        ? bounded(
            new GZIPInputStream(
                new ProxyInputStream(buffered) {
                  /**
                   * Never 0, or GZIPInputStream would drop a further member that has yet to arrive.
                   */
                  @Override
                  public int available() {
                    return 1;
                  }
                },
                1 << 16),
            mostBytes)
        : buffered;
  }

  private static InputStream bounded(InputStream input, long mostBytes) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(input)
        .setMaxCount(Math.min(mostBytes, Long.MAX_VALUE - 1) + 1)
        .setOnMaxCount(
            (most, count) -> {
              throw Malformed.exceeded("bytes", mostBytes, "body");
            })
        .get();
  }
}
