package dev.reweave.format;

/** Tells a file's format from its start. */
final class Sniffer {
  private Sniffer() {}

  static Format formatOf(String start) {
    String text = start.stripLeading();
    return text.startsWith("{") || text.startsWith("[") ? Format.JSON : Format.EDGELIST;
  }
}
