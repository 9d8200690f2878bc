package dev.reweave.format.table;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.reader.RecordType;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.io.input.SequenceReader;
import org.jspecify.annotations.Nullable;

/** Splits as RFC 4180 says, and strips the blanks around each cell. */
final class CsvSplitter extends CsvCallbackHandler<Row> implements Splitter {
  /** FastCSV lets the text end inside quotes. No text has a NUL, so a cell with this shows that. */
  private static final String END = "\n\0";

  private final Iterator<Row> rows;
  private List<String> cells = new ArrayList<>();
  private int line = 1;
  private long length;
  private boolean startsQuoted;

  CsvSplitter(Reader text, char separator) {
    rows =
        CsvReader.builder()
            .fieldSeparator(separator)
            .trimWhitespacesAroundQuotes(true)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .maxBufferSize(Chars.MAX_TOKEN)
            .build(this, new SequenceReader(text, new StringReader(END)))
            .iterator();
  }

  @Override
  public @Nullable Row next() throws IOException {
    try {
      Row row = rows.hasNext() ? rows.next() : null;
      return row == null || row.cell(0).equals("\0") ? null : row;
    } catch (UncheckedIOException failed) {
      throw failed.getCause();
    } catch (CsvParseException broken) {
      if (broken.getCause() instanceof RuntimeException own
          && !(own instanceof CsvParseException)) {
        throw own;
      }
      throw String.valueOf(broken.getCause()).contains("buffer size")
          ? Chars.tooLong(line)
          : Malformed.at(line, "text follows a closing quote. Write a quote inside a name twice.");
    }
  }

  @Override
  protected void beginRecord(long startingLine) {
    line = (int) startingLine;
    cells = new ArrayList<>(2);
    length = 0;
  }

  @Override
  protected void addField(char[] text, int offset, int count, boolean quoted) {
    int start = offset;
    int end = offset + count;
    length += 8 + count;
    if (length > Chars.MAX_TOKEN) {
      throw Chars.tooLong(line);
    }
    if (quoted && count > 0 && text[end - 1] == 0) {
      throw Malformed.at(
          line,
          "a quote that opens here is never closed. Close it, or write a quote inside a name"
              + " twice.");
    }
    while (!quoted && start < end && Chars.isBlank(text[start])) {
      start++;
    }
    while (!quoted && start < end && Chars.isBlank(text[end - 1])) {
      end--;
    }
    startsQuoted = cells.isEmpty() ? quoted : startsQuoted;
    cells.add(new String(text, start, end - start));
  }

  @Override
  protected Row buildRecord() {
    int written = cells.size();
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new Row(line, cells, written, startsQuoted);
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return cells.size();
  }

  @Override
  protected void setComment(char[] text, int offset, int count) {}

  @Override
  protected void setEmpty() {}
}
