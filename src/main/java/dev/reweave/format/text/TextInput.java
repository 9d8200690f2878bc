package dev.reweave.format.text;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.format.building.Malformed;
import dev.reweave.topology.Refusal;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UnsupportedEncodingException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.io.input.XmlStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * A file as text, whatever its compression and encoding.
 *
 * @param preview its start, which is still to be read from the text too
 */
public record TextInput(BufferedReader text, String preview) {
  private static final int DECLARATION_BYTES = 1024;

  /**
   * As in RFC 7303, a byte-order mark comes before the named charset, and that before an XML
   * declaration.
   */
  public static TextInput of(InputStream input, long mostBytes, @Nullable String charset)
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
    InputStream buffered = new BufferedInputStream(new BoundedBytes(input, mostBytes));
    buffered.mark(2);
    boolean gzip = buffered.read() == 0x1F && buffered.read() == 0x8B;
    buffered.reset();
    return gzip ? new BoundedBytes(new GZIPInputStream(buffered, 1 << 16), mostBytes) : buffered;
  }
}
