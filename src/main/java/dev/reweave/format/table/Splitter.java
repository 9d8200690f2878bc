package dev.reweave.format.table;

import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Row;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Cuts text into rows. */
interface Splitter {
  /** As a separator, it stands for any run of blanks. */
  char BLANKS = ' ';

  /** Null at the end. */
  @Nullable Row next() throws IOException;

  static Splitter of(Reader text, char separator) {
    return separator == BLANKS
        ? new BlankSplitter(new Chars(text))
        : new CsvSplitter(text, separator);
  }
}
