package dev.reweave.format.latency;

import dev.reweave.format.table.Content;
import dev.reweave.format.table.Table;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.Row;
import dev.reweave.format.text.TextInput;
import dev.reweave.format.text.Warnings;
import dev.reweave.topology.latency.RoundTripTable;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Reads a table as round trips. */
public final class RoundTripReader {
  private static final Content ROUND_TRIPS =
      new Content() {
        @Override
        public String shapeOfRow() {
          return "two names and a round trip";
        }

        @Override
        public boolean isValue(String cell) {
          return Millis.isValue(cell);
        }

        @Override
        public boolean needsValue() {
          return true;
        }

        @Override
        public int rankOfValueHeader(String header) {
          return ValueHeader.of(header).rank();
        }
      };

  /** A table as it was read. */
  public record Result(RoundTripTable table, List<String> warnings) {}

  private RoundTripReader() {}

  /**
   * Throws a {@link Refusal} that names the line. It tells {@code heap} of the bytes that it is
   * about to need.
   */
  public static Result read(
      InputStream input, @Nullable String charset, Limits limits, LongConsumer heap)
      throws IOException {
    return TextInput.read(
        input,
        limits.bytes(),
        charset,
        text ->
            read(Table.open(text, ReadOptions.DEFAULT, ROUND_TRIPS), new PairMeans(limits, heap)));
  }

  private static Result read(Table table, PairMeans pairs) throws IOException {
    Warnings warnings = new Warnings();
    Millis millis = new Millis(table.separator(), warnings);
    table.read(
        new Table.Pairs() {
          @Override
          public void heading(String text) {
            ValueHeader.of(text).unit().ifPresent(millis::takeBareNumbersAs);
          }

          @Override
          public void comment(Row row) {
            ValueHeader.of(String.join(" ", row.cells()))
                .unit()
                .ifPresent(unit -> millis.noteComment(unit, row.line()));
          }

          @Override
          public void pair(String source, String target, String value, Row row) {
            pairs.add(
                pairs.idOf(table.nameIn(source), row.line()),
                pairs.idOf(table.nameIn(target), row.line()),
                millis.of(value, row.line()));
          }
        },
        warnings);
    millis.requireUnambiguous();
    RoundTripTable read = pairs.toTable();
    if (read.pairCount() == 0) {
      throw Malformed.at(
          1, "the file has no round trip. Send a matrix with names, or rows such as a,b,12.5.");
    }
    return new Result(read, warnings.toList());
  }
}
