package dev.reweave.format.table;

import dev.reweave.format.text.Row;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The words by which headers name a link's ends, its ports and its direction. */
final class HeaderWords {
  private static final String THING =
      "(?:node|vertex|host|hostname|peer|router|switch|system|site|region|city|server|device|end|endpoint|as|asn|ip)";
  private static final String NOUN = THING + "?(?:id|name|label|ip)?";
  private static final String FROM = "source|src|from|von|quelle";
  private static final String TO = "target|tgt|dst|dest|destination|to|nach|ziel";

  /** These often head something else, such as times, and count only where no other word does. */
  private static final String WEAK_FROM = "tail|start|origin|local|parent";

  private static final String WEAK_TO = "head|end|remote|child";
  private static final List<Pattern> SOURCES = List.of(either(FROM), either(WEAK_FROM));
  private static final List<Pattern> TARGETS = List.of(either(TO), either(WEAK_TO));
  private static final Pattern FIRST_OF_PAIR =
      Pattern.compile("((?:side|termination|v|col|column)?" + NOUN + ")[1a](" + NOUN + ")");
  private static final Pattern DEVICE = Pattern.compile(THING + "(id|name)?");
  private static final Pattern NEIGHBOUR = Pattern.compile("(peer|neighbou?r|remote)" + NOUN);
  private static final String SIDE_WORD = "(?:side|end|termination)";
  private static final String FAR_SIDE = TO + "|" + WEAK_TO + "|peer|neighbou?r|b|z|2";
  private static final String SIDE =
      SIDE_WORD + "?" + NOUN + "(?:" + FAR_SIDE + "|" + FROM + "|" + WEAK_FROM + "|a|1)?" + NOUN;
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
  private static final Pattern UNIT =
      Pattern.compile("(rtt|latency|time|value)?(units?|uom)|einheit");
  private static final Pattern PUNCTUATION = Pattern.compile("[\\s_.:*#-]");

  /** No header is longer, and the patterns are slow on text that is. */
  private static final int LONGEST = 40;

  /**
   * Two columns.
   *
   * @param stated whether their words say source and target. Others, such as node1 and node2, could
   *     as well be nodes
   */
  record Ends(int source, int target, boolean stated) {}

  private HeaderWords() {}

  private static Pattern either(String words) {
    return Pattern.compile(NOUN + "(" + words + ")" + NOUN);
  }

  /** The first few choices of columns that fit a header's words. */
  static List<Ends> endsIn(Row row) {
    List<String> words = words(row);
    List<Integer> targets = plainest(words, TARGETS);
    List<Ends> stated =
        plainest(words, SOURCES).stream()
            .flatMap(
                source ->
                    targets.stream()
                        .filter(target -> !target.equals(source))
                        .limit(2)
                        .map(target -> new Ends(source, target, true)))
            .limit(2)
            .toList();
    if (!stated.isEmpty()) {
      return stated;
    }
    List<Ends> pairs =
        IntStream.range(0, words.size())
            .filter(at -> !PORT.matcher(words.get(at)).matches() || words.size() <= 3)
            .boxed()
            .flatMap(
                source ->
                    partnersOf(words.get(source))
                        .map(words::indexOf)
                        .filter(target -> target >= 0)
                        .map(target -> new Ends(source, target, false)))
            .limit(2)
            .toList();
    List<Integer> neighbours = matching(words, NEIGHBOUR);
    return !pairs.isEmpty()
        ? pairs
        : matching(words, DEVICE).stream()
            .flatMap(
                device ->
                    neighbours.stream()
                        .filter(neighbour -> neighbour > device)
                        .map(neighbour -> new Ends(device, neighbour, false)))
            .limit(2)
            .toList();
  }

  /** The columns of the two ends' ports, if the header has them. */
  static Optional<Ends> portsIn(Row header, int source, int target) {
    List<String> words = words(header);
    List<Integer> ports =
        matching(words, PORT).stream().filter(at -> at != source && at != target).toList();
    if (ports.size() < 2) {
      return Optional.empty();
    }
    // Ports whose names give no side stand in the order of their devices.
    int far =
        ports.stream()
            .filter(at -> FAR_PORT.matcher(words.get(at).replace("endpoint", "port")).matches())
            .findFirst()
            .orElse(ports.get(source < target ? 1 : 0));
    return Optional.of(new Ends(ports.get(far == ports.get(0) ? 1 : 0), far, true));
  }

  /** The column that may say Directed or Undirected, or -1. */
  static int typeIn(Row header) {
    return words(header).indexOf("type");
  }

  /** The column with the unit of each row's value, or -1. */
  static int unitIn(Row header) {
    return matching(words(header), UNIT).stream().findFirst().orElse(-1);
  }

  /** "source" wins over "source label", which only describes it. */
  private static List<Integer> plainest(List<String> words, List<Pattern> ranks) {
    List<Integer> found =
        ranks.stream()
            .map(rank -> matching(words, rank))
            .filter(some -> !some.isEmpty())
            .findFirst()
            .orElse(List.of());
    Set<String> names = found.stream().map(words::get).collect(Collectors.toSet());
    return found.stream()
        .filter(
            at -> {
              String stem = words.get(at).replaceFirst("(label|name|id|ip)$", "");
              return stem.equals(words.get(at)) || !names.contains(stem);
            })
        .toList();
  }

  private static Stream<String> partnersOf(String word) {
    Matcher first = FIRST_OF_PAIR.matcher(word);
    if (!first.matches() || word.equals("1")) {
      return Stream.ofNullable(Map.of("u", "v", "left", "right").get(word));
    }
    return Stream.of("b", "z", "2").map(far -> first.group(1) + far + first.group(2));
  }

  private static List<Integer> matching(List<String> words, Pattern names) {
    return IntStream.range(0, words.size())
        .filter(at -> names.matcher(words.get(at)).matches())
        .boxed()
        .toList();
  }

  private static List<String> words(Row row) {
    return row.cells().stream()
        .map(
            cell ->
                cell.length() > LONGEST
                    ? ""
                    : PUNCTUATION.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(""))
        .toList();
  }
}
