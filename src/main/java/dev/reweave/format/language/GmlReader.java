package dev.reweave.format.language;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Streams GML: nested lists of keys and values, of which only the graph's nodes and edges matter.
 */
public final class GmlReader {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,7}|#[xX]\\p{XDigit}{1,6}|\\w{2,8});");
  private static final Map<String, String> NAMED =
      Map.of("quot", "\"", "amp", "&", "lt", "<", "gt", ">", "apos", "'");

  private final Chars chars;
  private final TopologyBuilder builder;
  private boolean sawGraph;

  private enum Scope {
    FILE,
    GRAPH,
    ELEMENT,
    OTHER
  }

  public GmlReader(Reader text, TopologyBuilder builder) {
    chars = new Chars(text);
    this.builder = builder;
  }

  public void read() throws IOException {
    builder.undirectedUnlessStated(Format.GML);
    readList(Scope.FILE, 0);
    if (!sawGraph) {
      throw Malformed.at(1, "the GML has no 'graph [ … ]'.");
    }
  }

  /** Reads to the end of a list, and returns the few fields of a node or an edge that matter. */
  private Map<String, String> readList(Scope scope, int depth) throws IOException {
    if (depth > builder.limits.depth()) {
      throw Malformed.tooDeep(builder.limits);
    }
    int opened = chars.line();
    Map<String, String> fields = new HashMap<>();
    for (skipBlanks();
        scope == Scope.FILE ? chars.peek() != Chars.END : !chars.take(']');
        skipBlanks()) {
      int line = chars.line();
      if (chars.peek() == Chars.END) {
        throw Malformed.at(opened, "the '[' here is never closed.");
      }
      String key = word().toLowerCase(Locale.ROOT);
      if (!Character.isLetter(key.charAt(0)) && key.charAt(0) != '_') {
        throw Malformed.at(line, "expected a key, but found " + Malformed.quote(key) + ".");
      }
      skipBlanks();
      if (chars.take('[')) {
        readNested(scope, key, depth + 1, line);
      } else {
        readValue(scope, key, fields, line);
      }
    }
    return fields;
  }

  private void readNested(Scope scope, String key, int depth, int line) throws IOException {
    if (scope == Scope.FILE && key.equals("graph")) {
      if (sawGraph) {
        throw Malformed.secondGraph(line);
      }
      sawGraph = true;
      readList(Scope.GRAPH, depth);
    } else if (scope == Scope.GRAPH && key.equals("node")) {
      Map<String, String> node = readList(Scope.ELEMENT, depth);
      builder.nodes.declareNumbered(
          required(node, "id", line), node.getOrDefault("label", node.get("name")), line);
    } else if (scope == Scope.GRAPH && key.equals("edge")) {
      Map<String, String> edge = readList(Scope.ELEMENT, depth);
      builder.link(required(edge, "source", line), required(edge, "target", line), line);
    } else if (scope == Scope.FILE && (key.equals("node") || key.equals("edge"))) {
      throw Malformed.at(
          line, "this " + key + " is outside the graph. Is there a ']' too many above?");
    } else {
      readList(Scope.OTHER, depth);
    }
  }

  private void readValue(Scope scope, String key, Map<String, String> fields, int line)
      throws IOException {
    String value = chars.take('"') ? quoted(line) : word();
    if (scope == Scope.GRAPH && key.equals("directed")) {
      if (!value.matches("(?i)[01]|true|false")) {
        throw Malformed.at(line, "'directed' must be 0 or 1.");
      }
      builder.direction(value.matches("(?i)1|true"), line);
    } else if (scope == Scope.GRAPH && key.equals("nodekey") && value.equals("label")) {
      builder.nodes.nameNodesByLabel();
    } else if (scope == Scope.ELEMENT
        && Set.of("id", "label", "name", "source", "target").contains(key)
        && fields.put(key, unescaped(value)) != null
        && !key.equals("label")
        && !key.equals("name")) {
      throw Malformed.at(line, "'" + key + "' is given twice. Is a ']' missing above?");
    }
  }

  private static String required(Map<String, String> fields, String key, int line) {
    String value = fields.get(key);
    if (value == null) {
      throw Malformed.at(line, "this node or edge has no '" + key + "'.");
    }
    return value;
  }

  private String word() throws IOException {
    String word =
        chars.takeWhile(character -> !Chars.isBlank(character) && "[]\"".indexOf(character) < 0);
    if (word.isEmpty()) {
      throw Malformed.at(chars.line(), "a key or its value is missing.");
    }
    return word;
  }

  private String quoted(int line) throws IOException {
    StringBuilder text = new StringBuilder();
    while (!chars.take('"')) {
      chars.moveTo(text, line);
    }
    return text.toString();
  }

  private static String unescaped(String text) {
    return text.indexOf('&') < 0
        ? text
        : ENTITY
            .matcher(text)
            .replaceAll(
                entity -> {
                  String name = entity.group(1).toLowerCase(Locale.ROOT);
                  int code =
                      name.startsWith("#x")
                          ? Integer.parseInt(name.substring(2), 16)
                          : name.startsWith("#") ? Integer.parseInt(name.substring(1)) : -1;
                  return Matcher.quoteReplacement(
                      Character.isValidCodePoint(code)
                          ? Character.toString(code)
                          : NAMED.getOrDefault(name, entity.group()));
                });
  }

  private void skipBlanks() throws IOException {
    for (chars.skipWhile(Chars::isBlank); chars.peek() == '#'; chars.skipWhile(Chars::isBlank)) {
      chars.skipRestOfLine();
    }
  }
}
