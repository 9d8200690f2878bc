package dev.reweave.format;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Target;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.JacksonIOException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/** Streams node-link JSON, its short form and NetJSON, and the shapes and changes among targets. */
final class JsonReader {

  private final TopologyBuilder builder;

  /** Nodes without an id wait for the links, which tell whether ends are names or positions. */
  private final List<String> nodesWithoutId = new ArrayList<>();

  private final Set<String> lists = new HashSet<>();
  private boolean nodesWithId;
  private boolean numericEnds;
  private boolean textEnds;
  private Format format = Format.JSON;

  JsonReader(TopologyBuilder builder) {
    this.builder = builder;
  }

  Format format() {
    return format;
  }

  /** Returns a shape or a change, or null after putting a topology into the builder. */
  @Nullable Target read(Reader text) throws IOException {
    JsonFactory factory =
        JsonFactory.builder()
            .streamReadConstraints(
                StreamReadConstraints.builder()
                    .maxNestingDepth(builder.limits.depth())
                    .maxStringLength(Chars.MAX_TOKEN)
                    .build())
            .enable(
                JsonReadFeature.ALLOW_JAVA_COMMENTS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();
    try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), text)) {
      return readDocument(new JsonCursor(parser, builder));
    } catch (StreamConstraintsException excessive) {
      throw excessive.getOriginalMessage().contains("nesting")
          ? builder.limits.tooDeep()
          : new Refusal(ErrorCode.TOO_LARGE, "A single JSON value is too long. Leave it out.");
    } catch (JacksonIOException failed) {
      throw failed.getCause();
    } catch (JacksonException broken) {
      int line = broken.getLocation() == null ? 1 : Math.max(1, broken.getLocation().getLineNr());
      throw Malformed.at(
          line,
          "this is not valid JSON. "
              + broken
                  .getOriginalMessage()
                  .replaceAll(" \\((start marker|for \\w+ starting) at .*", "")
              + ".");
    }
  }

  private @Nullable Target readDocument(JsonCursor json) {
    JsonTargetFields others = new JsonTargetFields(json);
    if (json.parser().nextToken() == JsonToken.START_OBJECT) {
      json.eachField(
          field -> {
            switch (field) {
              case "type" ->
                  format =
                      "NetworkGraph".equals(json.optionalText()) ? Format.NETJSON : Format.JSON;
              case "directed" -> builder.direction(json.truth(), json.line());
              case "nodes" -> readList(json, "nodes", () -> readNode(json));
              case "edges", "links" -> readList(json, "links", () -> readLink(json));
              default -> others.read(field);
            }
          });
    } else {
      readList(json, "links", () -> readLink(json));
    }
    if (json.parser().nextToken() != null) {
      throw json.expected("the end of the document");
    }
    Target target = others.target(!lists.isEmpty());
    if (target == null && !lists.contains("links")) {
      throw Malformed.at(
          1, "the JSON has no 'edges', 'links', 'shape', 'add' or 'remove' at its top level.");
    }
    declareNodesWithoutId();
    return target;
  }

  private void readList(JsonCursor json, String what, Runnable element) {
    if (!lists.add(what)) {
      throw Malformed.at(json.line(), "the " + what + " are listed a second time. Keep one list.");
    }
    json.eachElement(what, element);
  }

  private void readLink(JsonCursor json) {
    int line = json.line();
    List<String> ends =
        json.ends(
            () -> {
              textEnds |= json.at(JsonToken.VALUE_STRING);
              numericEnds |= !json.at(JsonToken.VALUE_STRING);
              return json.name();
            });
    builder.link(ends.get(0), ends.get(1), line);
  }

  private void readNode(JsonCursor json) {
    int line = json.line();
    Map<String, @Nullable String> fields = new HashMap<>(4);
    if (json.at(JsonToken.START_OBJECT)) {
      json.eachField(
          field -> {
            switch (field) {
              case "id" -> fields.put(field, json.name());
              case "name", "label" -> fields.put(field, json.optionalText());
              default -> json.skip();
            }
          });
    } else {
      fields.put("id", json.name());
    }
    String id = fields.get("id");
    String name = fields.get("name");
    if (id != null) {
      nodesWithId = true;
      builder.declare(id, fields.get("label") == null ? name : fields.get("label"), line);
    } else if (name == null) {
      throw Malformed.at(line, "a node has neither an 'id' nor a 'name'.");
    } else if (nodesWithoutId.size() == builder.limits.nodes()) {
      throw Limits.exceeded("nodes", builder.limits.nodes(), "nodes");
    } else {
      nodesWithoutId.add(builder.keptName(name, line));
    }
  }

  private void declareNodesWithoutId() {
    if (nodesWithoutId.isEmpty()) {
      return;
    }
    if (numericEnds && (textEnds || nodesWithId)) {
      throw Malformed.at(
          1,
          "some nodes have no 'id', so numeric ends could be ids or positions. Give every node an"
              + " 'id'.");
    }
    if (numericEnds) {
      builder.nameNodesByLabel();
    }
    for (int position = 0; position < nodesWithoutId.size(); position++) {
      String name = nodesWithoutId.get(position);
      builder.declare(numericEnds ? String.valueOf(position) : name, name, 1);
    }
    if (numericEnds && builder.nodeCount() > nodesWithoutId.size()) {
      throw Malformed.at(
          1,
          "a link ends at a position outside the "
              + nodesWithoutId.size()
              + " nodes, which count from 0.");
    }
  }
}
