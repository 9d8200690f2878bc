package dev.reweave.format.language;

import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Row;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Splits lines at blanks, for formats that know no quotes. Empty lines are passed over. */
final class WordLines {
  /** No line of these formats means anything beyond this many words. */
  private static final int MAX_WORDS = 8;

  private final Chars chars;

  WordLines(Reader text) {
    chars = new Chars(text);
  }

  int line() {
    return chars.line();
  }

  /** The next line that starts with none of these characters, or null at the end. */
  @Nullable Row next(String commentMarks) throws IOException {
    chars.skipWhile(Chars::isBlank);
    while (chars.peek() != Chars.END && commentMarks.indexOf(chars.peek()) >= 0) {
      chars.skipRestOfLine();
      chars.skipWhile(Chars::isBlank);
    }
    int line = chars.line();
    List<String> words = new ArrayList<>(4);
    while (!Chars.endsLine(chars.peek()) && words.size() < MAX_WORDS) {
      words.add(chars.takeWhile(character -> !Chars.isBlank(character)));
      chars.skipWhile(character -> Chars.isBlank(character) && !Chars.endsLine(character));
    }
    chars.skipRestOfLine();
    return words.isEmpty() ? null : new Row(line, words, words.size(), false);
  }
}
