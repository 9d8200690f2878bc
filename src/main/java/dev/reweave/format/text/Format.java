package dev.reweave.format.text;

/** The file formats, each of which is both read and written. NetJSON is a kind of JSON. */
public enum Format {
  JSON("application/json"),
  NETJSON("application/json"),
  GRAPHML("application/graphml+xml"),
  GML("text/plain"),
  DOT("text/vnd.graphviz"),
  CSV("text/csv"),
  TSV("text/tab-separated-values"),
  EDGELIST("text/plain"),
  GEXF("application/gexf+xml"),
  /** Matrix Market. */
  MTX("text/plain"),
  DIMACS("text/plain"),
  /** Node-link JSON with the links under both the names that versions of networkx look for. */
  NETWORKX("application/json");

  private final String mediaType;

  Format(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }
}
