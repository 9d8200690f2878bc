package dev.reweave.format.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.Warnings;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text as they stream: by byte-order mark, by a declared encoding, or else as
 * UTF-8. Bytes that are not UTF-8, after nothing but ASCII, are read as Windows-1252 with a
 * warning.
 */
public final class TextDecoder extends Reader {
  private static final Pattern DECLARATION =
      Pattern.compile("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)");
  private static final Pattern UTF_8_LETTER =
      Pattern.compile("[\\xC2-\\xD7][\\x80-\\xBF]|[\\xE0-\\xF4][\\x80-\\xBF]{2}");
  private static final int BUFFER = 1 << 16;

  private final InputStream source;
  private final Warnings warnings;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER).flip();
  private final CharBuffer chars = CharBuffer.allocate(BUFFER).flip();
  private CharsetDecoder decoder;
  private boolean mayBeLegacy;
  private boolean ended;
  private int line = 1;
  private int last = Chars.END;

  public TextDecoder(InputStream source, Warnings warnings) throws IOException {
    this.source = source;
    this.warnings = warnings;
    refill();
    Charset marked =
        markedCharset(
            new String(
                bytes.array(), 0, Math.min(200, bytes.limit()), StandardCharsets.ISO_8859_1));
    mayBeLegacy = marked == null;
    decoder = requireNonNullElse(marked, UTF_8).newDecoder();
  }

  private static @Nullable Charset markedCharset(String start) {
    if (start.startsWith("ÿþ\0\0") || start.startsWith("\0\0þÿ")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("ÿþ") || start.startsWith("þÿ")) {
      return StandardCharsets.UTF_16;
    }
    if (start.startsWith("ï»¿")) {
      return UTF_8;
    }
    if (start.startsWith("PK\3\4")) {
      throw Malformed.at(
          1,
          "this is a ZIP archive or a workbook. Send the file inside, or save the sheet as CSV.");
    }
    int zero = start.indexOf(0);
    if (zero >= 0
        && start.chars().filter(character -> character == 0).count() * 8 > start.length()) {
      return zero % 2 == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    Matcher declared = DECLARATION.matcher(start);
    // A declared UTF-16 that reads as ASCII is a leftover from before the file was converted.
    if (!declared.find() || declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")) {
      return null;
    }
    try {
      return Charset.forName(declared.group(1));
    } catch (IllegalArgumentException unknown) {
      throw Malformed.at(
          1,
          "the encoding "
              + Malformed.quote(declared.group(1))
              + " is unknown. Save the file as UTF-8.");
    }
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    refill();
    CoderResult result = decoder.decode(bytes, chars.clear(), ended);
    chars.flip();
    if (last == Chars.END && chars.hasRemaining() && chars.get(0) == '\uFEFF') {
      chars.get();
    }
    for (int at = 0; at < chars.limit(); at++) {
      line += chars.get(at) == '\r' || (chars.get(at) == '\n' && last != '\r') ? 1 : 0;
      last = chars.get(at);
      mayBeLegacy &= chars.get(at) < 0x80;
      if (chars.get(at) == 0) {
        throw Malformed.at(
            line, "this is binary data, not text. Export the topology in a text format.");
      }
    }
    // A stray byte in UTF-8 must not turn the names after it into nonsense.
    if (result.isError()
        && mayBeLegacy
        && !UTF_8_LETTER.matcher(StandardCharsets.ISO_8859_1.decode(bytes.duplicate())).find()) {
      warnings.add(
          "The text is not UTF-8 and is read as Windows-1252; if names look wrong, save it as"
              + " UTF-8",
          "line " + line);
      decoder = Charset.forName("windows-1252").newDecoder();
      mayBeLegacy = false;
    } else if (result.isError()) {
      throw Malformed.at(
          line, "the bytes are not valid " + decoder.charset() + ". Save the file as UTF-8.");
    }
  }

  private void refill() throws IOException {
    bytes.compact();
    int wanted = bytes.remaining();
    int read = ended ? 0 : source.readNBytes(bytes.array(), bytes.position(), wanted);
    ended |= read < wanted;
    bytes.position(bytes.position() + read).flip();
  }

  /** The stream belongs to the caller. */
  @Override
  public void close() {}
}
