package dev.reweave.format.language;

import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.Reader;

/** The tokens of Graphviz's DOT language, with one of look-ahead. */
final class DotTokens {
  private final Chars chars;
  private String text = "";
  private Kind kind = Kind.END;
  private int line = 1;

  private enum Kind {
    WORD,
    QUOTED,
    SYMBOL,
    END
  }

  DotTokens(Reader source) throws IOException {
    chars = new Chars(source);
    advance();
  }

  int line() {
    return line;
  }

  boolean atEnd() {
    return kind == Kind.END;
  }

  /** Whether the next token is a symbol or a keyword. A quoted word is never one. */
  boolean at(String token) {
    return kind != Kind.QUOTED && text.equalsIgnoreCase(token);
  }

  boolean take(String token) throws IOException {
    boolean found = at(token);
    if (found) {
      advance();
    }
    return found;
  }

  void expect(String token) throws IOException {
    if (!take(token)) {
      throw unexpected("'" + token + "'");
    }
  }

  String id() throws IOException {
    if (kind != Kind.WORD && kind != Kind.QUOTED) {
      throw unexpected("a name");
    }
    StringBuilder id = new StringBuilder(text);
    for (advance(); take("+"); advance()) {
      if (kind != Kind.QUOTED) {
        throw unexpected("a quoted name");
      }
      if (id.append(text).length() > Chars.MAX_TOKEN) {
        throw Chars.tooLong(line);
      }
    }
    return id.toString();
  }

  Refusal unexpected(String expected) {
    return Malformed.at(
        line,
        "expected "
            + expected
            + ", but found "
            + (atEnd()
                ? "the end of the file."
                : Malformed.quote(text) + ". A name with punctuation needs double quotes."));
  }

  private void advance() throws IOException {
    boolean apart = skipBlanks();
    boolean afterWord = kind == Kind.WORD && !apart;
    line = chars.line();
    kind = Kind.WORD;
    if (chars.peek() == Chars.END) {
      set(Kind.END, "");
    } else if (chars.take('"')) {
      set(Kind.QUOTED, quoted());
    } else if (chars.take('<')) {
      set(Kind.QUOTED, html());
    } else if (chars.take('-')) {
      // Graphviz would silently read rack-1 as two nodes, rack and -1.
      if (chars.peek() == '-' || chars.peek() == '>') {
        set(Kind.SYMBOL, "-" + (char) chars.next());
      } else {
        set(
            afterWord || !isInWord(chars.peek()) ? Kind.SYMBOL : Kind.WORD,
            "-" + chars.takeWhile(DotTokens::isInWord));
      }
    } else if (isInWord(chars.peek())) {
      text = chars.takeWhile(DotTokens::isInWord);
    } else {
      set(Kind.SYMBOL, String.valueOf((char) chars.next()));
    }
  }

  private void set(Kind nextKind, String nextText) {
    kind = nextKind;
    text = nextText;
  }

  private static boolean isInWord(int character) {
    return Character.isLetterOrDigit(character)
        || character == '_'
        || character == '.'
        || (character >= 0x80 && !Chars.isBlank(character));
  }

  /** Only a quote and a line end can be escaped; any other backslash stays. */
  private String quoted() throws IOException {
    StringBuilder id = new StringBuilder();
    while (!chars.take('"')) {
      if (!chars.take('\\') || chars.peek() == '"') {
        chars.moveTo(id, line);
      } else if (chars.take('\r') || chars.peek() == '\n') {
        chars.take('\n');
      } else {
        chars.moveTo(id.append('\\'), line);
      }
    }
    return id.toString();
  }

  private String html() throws IOException {
    StringBuilder id = new StringBuilder();
    for (int depth = 1; depth > 1 || !chars.take('>'); chars.moveTo(id, line)) {
      depth += chars.peek() == '<' ? 1 : chars.peek() == '>' ? -1 : 0;
    }
    return id.toString();
  }

  private boolean skipBlanks() throws IOException {
    boolean skipped = false;
    for (;
        Chars.isBlank(chars.peek()) || chars.peek() == '#' || chars.peek() == '/';
        skipped = true) {
      int opened = chars.line();
      int first = chars.next();
      if (first == '#' || (first == '/' && chars.take('/'))) {
        chars.skipRestOfLine();
      } else if (first == '/') {
        if (!chars.take('*')) {
          throw Malformed.at(opened, "a name with a '/' needs double quotes.");
        }
        while (chars.next() != '*' || !chars.take('/')) {
          if (chars.peek() == Chars.END) {
            throw Malformed.at(opened, "the comment that starts here is never closed.");
          }
        }
      }
    }
    return skipped;
  }
}
