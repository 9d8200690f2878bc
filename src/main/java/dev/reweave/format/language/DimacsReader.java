package dev.reweave.format.language;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Row;
import java.io.IOException;
import java.io.Reader;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Streams a DIMACS graph: a line "p", then edges "e" or arcs "a", or PACE's bare pairs. */
public final class DimacsReader {
  private static final Pattern COMMENT = Pattern.compile("(?i)(c(\\W.*)?)?");
  private static final Pattern PROBLEM =
      Pattern.compile(
          "(?i)p\\s+(edges?|col|clq|graph|sp|max|min|asn|mat|tw|td|ds|cep|w?cnf)\\s+\\d+\\s+\\d+.*");
  private static final Set<String> WITH_ARCS = Set.of("sp", "max", "min", "asn");
  private static final String COMMENT_MARKS = "cC#%";

  private DimacsReader() {}

  public static boolean recognises(String start) {
    return start
        .lines()
        .map(String::strip)
        .filter(line -> !COMMENT.matcher(line).matches())
        .limit(1)
        .anyMatch(PROBLEM.asMatchPredicate());
  }

  public static void read(Reader text, TopologyBuilder builder) throws IOException {
    WordLines lines = new WordLines(text);
    Row problem = problemLine(lines);
    NumberedNodes nodes =
        NumberedNodes.declare("DIMACS", Cells.whole(problem.cell(2)), builder, problem.line());
    builder.countMirrorsAsOneLink();
    long found = 0;
    for (Row row = lines.next(COMMENT_MARKS); row != null; row = lines.next(COMMENT_MARKS)) {
      String kind = lowerCase(row, 0);
      if (kind.equals("e") || kind.equals("a") || Cells.isWhole(kind)) {
        int source = Cells.isWhole(kind) ? 0 : 1;
        builder.direction(kind.equals("a"), row.line());
        builder.link(nodes.idAt(row, source), nodes.idAt(row, source + 1), row.line());
        found++;
      } else if (kind.equals("p")) {
        throw Malformed.secondGraph(row.line());
      } else if (!kind.matches("[ndvx]")) {
        throw Malformed.at(row.line(), row.quoted() + " is no line of a DIMACS graph.");
      }
    }
    if (!builder.knowsDirection()) {
      builder.direction(WITH_ARCS.contains(lowerCase(problem, 1)), problem.line());
    }
    // Writers differ in whether they list, and whether they count, an edge from both its ends.
    long stated = Cells.whole(problem.cell(3));
    if (found != stated && found != 2 * stated && 2 * found != stated) {
      throw Malformed.at(
          problem.line(),
          "this DIMACS file announces " + stated + " links, but has " + found + ".");
    }
  }

  private static Row problemLine(WordLines lines) throws IOException {
    Row row = lines.next(COMMENT_MARKS);
    if (row == null
        || !lowerCase(row, 0).equals("p")
        || !Cells.isWhole(row.cell(2))
        || !Cells.isWhole(row.cell(3))) {
      throw Malformed.at(lines.line(), "a DIMACS graph starts with a line like 'p edge 5 6'.");
    }
    if (lowerCase(row, 1).endsWith("cnf")) {
      throw Malformed.at(row.line(), "this is a formula in DIMACS CNF, and not a graph.");
    }
    return row;
  }

  private static String lowerCase(Row row, int column) {
    return row.cell(column).toLowerCase(Locale.ROOT);
  }
}
