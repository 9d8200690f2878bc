package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which columns of a table hold what, as the words of its header say; -1 for those that it lacks.
 *
 * @param hasRivals whether further columns are named like an end
 */
public record Columns(
    int source, int target, int type, int sourcePort, int targetPort, boolean hasRivals) {
  static final Columns FIRST_TWO = new Columns(0, 1, -1, -1, -1, false);

  private static final String THING =
      "(?:node|vertex|host|peer|router|switch|system|site|device|end|endpoint|as|asn|ip)";
  private static final String NOUN = THING + "?(?:id|name|label|ip)?";
  private static final String FROM = "source|src|from|tail|start|origin|local|parent|von|quelle";
  private static final String TO =
      "target|tgt|dst|dest|destination|to|head|end|remote|child|nach|ziel";
  private static final Pattern SOURCE = Pattern.compile(NOUN + "(" + FROM + ")" + NOUN);
  private static final Pattern TARGET = Pattern.compile(NOUN + "(" + TO + ")" + NOUN);
  private static final Pattern TYPE = Pattern.compile("type");
  private static final Pattern FIRST_OF_PAIR =
      Pattern.compile("(" + NOUN + "|v|side|col|column)[1a]|a(" + NOUN + ")");
  private static final String SIDE_WORD = "(?:side|end|termination)";
  private static final Pattern FIRST_SIDE =
      Pattern.compile("(" + SIDE_WORD + "|" + THING + ")[1a](" + THING + "(?:id|name)?|hostname)");
  private static final Pattern DEVICE = Pattern.compile(THING + "(id|name)?");
  private static final Pattern NEIGHBOUR = Pattern.compile("(peer|neighbou?r|remote)" + NOUN);
  private static final String FAR_SIDE = TO + "|peer|neighbou?r|b|z|2";
  private static final String SIDE =
      SIDE_WORD + "?" + NOUN + "(?:" + FAR_SIDE + "|" + FROM + "|a|1)?" + NOUN;
  private static final Pattern PORT =
      Pattern.compile(
          SIDE
              + "(?:port|interface|iface|intf|int|if|endpoint)(?:index|no|number)?"
              + SIDE
              + "|"
              + SIDE_WORD
              + "[abz]name");

  private static final Pattern FAR_PORT =
      Pattern.compile(SIDE_WORD + "?" + THING + "?(" + FAR_SIDE + ").*|.*(" + FAR_SIDE + ")");
  private static final Pattern PUNCTUATION = Pattern.compile("[\\s_.:*-]");

  /** The columns of a header with words such as source and target, or null. */
  static @Nullable Columns namedIn(Row row) {
    List<String> words = words(row);
    int source = plainest(row, words, SOURCE);
    int target = plainest(row, words, TARGET);
    return source < 0 || target < 0 || source == target ? null : of(words, source, target);
  }

  /** The columns of a pair such as node1 and node2, which could as well be two nodes, or null. */
  static @Nullable Columns pairedIn(Row row) {
    List<String> words = words(row);
    Set<String> present = Set.copyOf(words);
    for (int source = 0; source < words.size(); source++) {
      for (String partner : partnersOf(words.get(source))) {
        if (present.contains(partner)) {
          return of(words, source, words.indexOf(partner));
        }
      }
    }
    int device = first(words, DEVICE);
    int neighbour = first(words, NEIGHBOUR);
    return device < 0 || neighbour <= device ? null : of(words, device, neighbour);
  }

  /** The other columns of a header whose ends the caller has chosen. */
  static Columns at(Row header, int source, int target) {
    Columns all = of(words(header), source, target);
    return new Columns(source, target, all.type, all.sourcePort, all.targetPort, false);
  }

  /** Whether a table that starts with this name could be taken to have a header. */
  public static boolean couldHeadSources(String name) {
    return SOURCE.matcher(word(name)).matches();
  }

  /** For rows that have one more cell in front than their header. */
  Columns shifted() {
    return new Columns(
        source + 1, target + 1, next(type), next(sourcePort), next(targetPort), hasRivals);
  }

  boolean hasPorts() {
    return sourcePort >= 0;
  }

  boolean areFirstTwo() {
    return source == 0 && target == 1;
  }

  private static int next(int column) {
    return column < 0 ? column : column + 1;
  }

  private static List<String> partnersOf(String word) {
    Matcher side = FIRST_SIDE.matcher(word);
    if (side.matches()) {
      return Stream.of("b", "z", "2").map(far -> side.group(1) + far + side.group(2)).toList();
    }
    Matcher first = FIRST_OF_PAIR.matcher(word);
    if (!first.matches() || word.equals("1")) {
      return word.equals("u") ? List.of("v") : word.equals("left") ? List.of("right") : List.of();
    }
    if (first.group(1) == null) {
      return List.of("b" + first.group(2), "z" + first.group(2));
    }
    String stem = first.group(1);
    return word.endsWith("1") ? List.of(stem + "2") : List.of(stem + "b", stem + "z");
  }

  private static Columns of(List<String> words, int source, int target) {
    int[] ports =
        IntStream.range(0, words.size())
            .filter(
                column ->
                    column != source
                        && column != target
                        && PORT.matcher(words.get(column)).matches())
            .toArray();
    long ends =
        words.stream().filter(SOURCE.asMatchPredicate().or(TARGET.asMatchPredicate())).count();
    int type = first(words, TYPE);
    if (ports.length < 2) {
      return new Columns(source, target, type, -1, -1, ends > 2);
    }
    // Ports whose names give no side stand in the order of their devices.
    int far =
        IntStream.of(ports)
            .filter(column -> isFarPort(words.get(column)))
            .findFirst()
            .orElse(ports[source < target ? 1 : 0]);
    return new Columns(source, target, type, far == ports[0] ? ports[1] : ports[0], far, ends > 2);
  }

  private static boolean isFarPort(String word) {
    return FAR_PORT.matcher(word.replace("endpoint", "port")).matches();
  }

  private static int first(List<String> words, Pattern names) {
    return IntStream.range(0, words.size())
        .filter(column -> names.matcher(words.get(column)).matches())
        .findFirst()
        .orElse(-1);
  }

  /**
   * The plainest matching column: "source" wins over "source label", and "destination" over "end".
   */
  private static int plainest(Row row, List<String> words, Pattern names) {
    return IntStream.range(0, words.size())
        .filter(column -> names.matcher(words.get(column)).matches())
        .boxed()
        .min(
            Comparator.comparing((Integer column) -> !words.get(column).matches("source|target"))
                .thenComparing(
                    column ->
                        !words.get(column).matches(".*(source|src|from|target|tgt|dst|dest|^to).*"))
                .thenComparingInt(column -> row.cell(column).length()))
        .orElse(-1);
  }

  private static List<String> words(Row row) {
    return row.cells().stream().map(Columns::word).toList();
  }

  private static String word(String cell) {
    return PUNCTUATION.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll("");
  }
}
