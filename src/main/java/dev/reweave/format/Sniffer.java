package dev.reweave.format;

import dev.reweave.format.language.DimacsReader;
import dev.reweave.format.language.MatrixMarketReader;
import dev.reweave.format.text.Format;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its start. */
final class Sniffer {
  private static final Pattern COMMENT =
      Pattern.compile("\\s+|(#|//)[^\\r\\n]*|/\\*.*?\\*/", Pattern.DOTALL);
  // Names such as [::1]:80 and {guid} also start with a bracket.
  private static final Pattern JSON =
      Pattern.compile("\\[\\s*([\\[\\]{\"/]|$)|\\{\\s*([^\\w\\s]|\\w+\\s*:|$)");
  private static final Pattern XML =
      Pattern.compile("<([?!]|(\\w+:)?(graph|gexf|html)|[\\w:]+\\s+xmlns)");
  private static final Pattern DOT =
      Pattern.compile(
          "(?is)(strict\\s+)?(di)?graph\\b\\s*(\"[^\"]*\"|[^\\s{]*)(\\s|//[^\\r"
              + "\\n"
              + "]*+|/\\*.*?\\*/){0,200}\\{");
  private static final Pattern GML =
      Pattern.compile("(?i)(\\w+\\s+(\"[^\"]*\"|[^\\s\"]+)\\s+){0,10}?graph\\s*\\[");

  private Sniffer() {}

  /** The format, or null for a table, whose kind its reader tells. All XML counts as GraphML. */
  static @Nullable Format formatOf(String start) {
    Matcher comment = COMMENT.matcher(start);
    int at = 0;
    while (comment.region(at, start.length()).lookingAt()) {
      at = comment.end();
    }
    String text = start.substring(at);
    if (MatrixMarketReader.recognises(text)) {
      return Format.MTX;
    }
    if (DimacsReader.recognises(text)) {
      return Format.DIMACS;
    }
    if (JSON.matcher(text).lookingAt()) {
      return Format.JSON;
    }
    if (XML.matcher(text).lookingAt()) {
      return Format.GRAPHML;
    }
    if (DOT.matcher(text).lookingAt()) {
      return Format.DOT;
    }
    if (GML.matcher(text).lookingAt()) {
      return Format.GML;
    }

    return null;
  }
}
