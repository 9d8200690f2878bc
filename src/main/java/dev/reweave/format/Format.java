package dev.reweave.format;

/** The file formats, each of which is both read and written. NetJSON is a kind of JSON. */
public enum Format {
  JSON("application/json"),
  NETJSON("application/json"),
  GRAPHML("application/graphml+xml"),
  GML("text/plain"),
  DOT("text/vnd.graphviz"),
  CSV("text/csv"),
  TSV("text/tab-separated-values"),
  EDGELIST("text/plain");

  private final String mediaType;

  Format(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }
}
