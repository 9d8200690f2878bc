package dev.reweave.format.text;

import java.util.List;

/**
 * A line of a table.
 *
 * @param cells without the empty ones at its end
 * @param written how many cells it has with those
 */
public record Row(int line, List<String> cells, int written, boolean startsQuoted) {
  public int width() {
    return cells.size();
  }

  public String cell(int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }

  public String quoted() {
    return Malformed.quote(String.join(" ", cells));
  }
}
