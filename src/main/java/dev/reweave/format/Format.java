package dev.reweave.format;

/** The file formats, each of which is both read and written. */
public enum Format {
  JSON("application/json"),
  EDGELIST("text/plain");

  private final String mediaType;

  Format(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }
}
