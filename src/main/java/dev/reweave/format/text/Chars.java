package dev.reweave.format.text;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.Reader;
import java.util.function.IntPredicate;

/** Text, one character at a time, with the line that it is on. Any kind of line end counts. */
public final class Chars {
  /** So many characters at the start of a text decide how it is read. */
  public static final int PREVIEW = 1 << 16;

  public static final int END = -1;

  /** No reader keeps more than this at once, so one endless token cannot fill the heap. */
  public static final int MAX_TOKEN = 1 << 20;

  private final Reader source;
  private final char[] buffer = new char[8192];
  private int at;
  private int size;
  private int line = 1;
  private int last;

  public Chars(Reader source) {
    this.source = source;
  }

  public static boolean endsLine(int character) {
    return character == '\n' || character == '\r' || character == END;
  }

  public static boolean isBlank(int character) {
    if (character > ' ' && character < 0x80) {
      return false;
    }
    return character != END
        && (Character.isWhitespace(character)
            || Character.isSpaceChar(character)
            || character == 0xFEFF);
  }

  public static Refusal tooLong(int line) {
    return new Refusal(
        ErrorCode.TOO_LARGE,
        "Line "
            + line
            + ": a single row or value has over "
            + MAX_TOKEN
            + " characters. Is a quote left open?");
  }

  public int line() {
    return line;
  }

  public int peek() throws IOException {
    if (at == size) {
      size = Math.max(0, source.read(buffer));
      at = 0;
    }
    return at < size ? buffer[at] : END;
  }

  public int next() throws IOException {
    int character = peek();
    at += character == END ? 0 : 1;
    line += character == '\r' || (character == '\n' && last != '\r') ? 1 : 0;
    last = character;
    return character;
  }

  /** Takes a character if it is the next one. */
  public boolean take(int character) throws IOException {
    return peek() == character && next() == character;
  }

  /** Moves the next character into a token that began on a line. */
  public void moveTo(StringBuilder token, int startLine) throws IOException {
    if (peek() == END) {
      throw Malformed.at(startLine, "a quote or a bracket that opens here is never closed.");
    }
    if (token.length() >= MAX_TOKEN) {
      throw tooLong(startLine);
    }
    token.append((char) next());
  }

  public String takeWhile(IntPredicate belongs) throws IOException {
    // Most tokens lie within the buffer and one line, and are cut from it in one piece.
    int start = at;
    while (at < size && !endsLine(buffer[at]) && belongs.test(buffer[at])) {
      last = buffer[at++];
    }
    if (at < size && !belongs.test(buffer[at])) {
      return new String(buffer, start, at - start);
    }
    StringBuilder token = new StringBuilder().append(buffer, start, at - start);
    while (peek() != END && belongs.test(peek())) {
      moveTo(token, line);
    }
    return token.toString();
  }

  public void skipWhile(IntPredicate skipped) throws IOException {
    while (peek() != END && skipped.test(peek())) {
      next();
    }
  }

  public void skipRestOfLine() throws IOException {
    skipWhile(character -> !endsLine(character));
  }
}
