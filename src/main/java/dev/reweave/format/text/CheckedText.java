package dev.reweave.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;

/**
 * Refuses text at its first NUL, with the line. The decoder puts one wherever bytes are not valid.
 */
final class CheckedText extends Reader {
  private final Reader text;
  private final Charset charset;
  private int line = 1;
  private char last;

  CheckedText(InputStream bytes, Charset charset) {
    this.charset = charset;
    text =
        new InputStreamReader(
            bytes,
            charset
                .newDecoder()
                .onMalformedInput(CodingErrorAction.REPLACE)
                .onUnmappableCharacter(CodingErrorAction.REPLACE)
                .replaceWith("\0"));
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = text.read(into, offset, length);
    for (int at = offset; at < offset + count; at++) {
      if (into[at] == 0) {
        throw Malformed.at(
            line,
            "the bytes are not "
                + charset
                + " text. Save the file as UTF-8, or name its encoding, as in charset=windows-1252"
                + " or charset=UTF-16LE.");
      }
      line += into[at] == '\r' || (into[at] == '\n' && last != '\r') ? 1 : 0;
      last = into[at];
    }
    return count;
  }

  /** The stream belongs to the caller. */
  @Override
  public void close() {}
}
