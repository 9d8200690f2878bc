package dev.reweave.format.table;

/** What a table is read for. */
public interface Content {
  /** What a row without a header must hold, for a message. */
  String shapeOfRow();

  /** Whether a cell can stand in a matrix, also as one that is unknown. */
  boolean isValue(String cell);

  /** Whether each pair needs a value. Otherwise further numbers in a row are ignored. */
  boolean needsValue();

  /** Above 0 for a header that names the value, and the higher the plainer. */
  int rankOfValueHeader(String header);
}
