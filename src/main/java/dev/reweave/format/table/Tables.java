package dev.reweave.format.table;

import dev.reweave.format.Format;
import dev.reweave.format.building.TopologyBuilder;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads text that comes in rows: a matrix with names, or else one link a row. */
public final class Tables {
  /** Each refuses one kind of file that is no list of links. The more specific come first. */
  private static final List<Lookalike> LOOKALIKES =
      List.of(
          Metis::refuse,
          BareMatrix::refuse,
          Tuples::refuse,
          Sif::refuse,
          AdjacencyList::refuse,
          RowNumbers::refuseDoubtful,
          Header::refuseDoubtful,
          Headings::refusePandasDefault,
          Separators::refuseDoubtful,
          SeveralTables::refuse,
          LinkColumns::refuse);

  private interface Lookalike {
    void refuse(TableLayout layout);
  }

  private Tables() {}

  /** A format or columns that are given are the caller's word that the file is no lookalike. */
  public static Format read(
      Reader text,
      String preview,
      @Nullable Format given,
      @Nullable ChosenColumns chosen,
      TopologyBuilder builder)
      throws IOException {
    KonectHeader konect = given == null ? KonectHeader.in(preview) : null;
    List<TableSample> samples = new ArrayList<>();
    for (char separator : Separators.of(given).toCharArray()) {
      TableSample sample = TableSample.of(preview, separator);
      NamedMatrix matrix =
          given == Format.EDGELIST || chosen != null ? null : NamedMatrix.in(sample);
      if (matrix != null) {
        new NamedMatrixReader(matrix, builder).read(new Rows(text, separator, builder.warnings));
        return sample.format();
      }
      if (samples.isEmpty() || sample.any(row -> row.width() > 1)) {
        samples.add(sample);
      }
    }
    boolean doubting = given == null && konect == null && chosen == null;
    TableLayout layout =
        chosen == null ? Separators.bestLayout(samples, given) : chosen.layoutIn(samples);
    if (doubting) {
      LOOKALIKES.forEach(lookalike -> lookalike.refuse(layout));
    }
    int rows = new TableReader(layout, builder).read(text, doubting, chosen != null);
    if (konect != null) {
      konect.applyTo(builder, rows);
    }
    return layout.sample().format();
  }
}
