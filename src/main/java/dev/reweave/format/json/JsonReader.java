package dev.reweave.format.json;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Chars;
import dev.reweave.format.text.Format;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Target;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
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

/** Streams node-link JSON and its dialects, and the shapes and changes among targets. */
public final class JsonReader {
  private final TopologyBuilder builder;
  private final JsonNodes nodes;
  private final JsonLinks links;
  private final boolean formatIsGiven;
  private final Set<String> lists = new HashSet<>();
  private Format format = Format.JSON;

  public JsonReader(TopologyBuilder builder, boolean formatIsGiven) {
    this.builder = builder;
    this.formatIsGiven = formatIsGiven;
    nodes = new JsonNodes(builder);
    links = new JsonLinks(builder);
  }

  public Format format() {
    return format;
  }

  /** Returns a shape or a change, or null after putting a topology into the builder. */
  public @Nullable Target read(Reader text) throws IOException {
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
          ? Malformed.tooDeep(builder.limits)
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
      readGraph(json, others::read);
    } else {
      lists.add("links");
      json.eachElement("links", () -> readLinkOrCytoscapeElement(json));
    }
    if (json.parser().nextToken() != null) {
      throw json.expected("the end of the document");
    }
    Target target = others.target(!lists.isEmpty());
    if (target == null && !hasLinks()) {
      throw Malformed.at(
          1, "the JSON has no 'edges', 'links', 'shape', 'add' or 'remove' at its top level.");
    }
    if (!formatIsGiven) {
      links.refuseMatrix();
    }
    nodes.resolveEnds(links);
    return target;
  }

  private void readGraph(JsonCursor json, Consumer<String> otherField) {
    json.eachField(
        field -> {
          switch (field) {
            case "type" -> readType(json);
            case "directed" -> builder.direction(json.truth(), json.line());
            case "nodes" -> readNodes(json);
            case "edges", "links" -> readLinks(json, field);
            default -> {
              if (!readWrapper(json, field)) {
                otherField.accept(field);
              }
            }
          }
        });
  }

  /** Reads a field in which NetJSON, Cytoscape or Meshviewer wraps its graph, if this is one. */
  private boolean readWrapper(JsonCursor json, String field) {
    boolean list = json.at(JsonToken.START_ARRAY);
    if (hasLinks() || (!list && !json.at(JsonToken.START_OBJECT))) {
      return false;
    }
    if (list && field.equals("collection")) {
      json.eachObject(() -> readCollectionMember(json));
    } else if (list && field.equals("elements")) {
      json.eachObject(() -> readCytoscapeElement(JsonObject.readLink(json)));
    } else if (!list && (field.equals("elements") || field.equals("batadv"))) {
      readGraph(json, other -> json.skip());
    } else {
      return false;
    }
    return true;
  }

  private void readType(JsonCursor json) {
    if ("NetworkGraph".equals(json.optionalText())) {
      format = Format.NETJSON;
      builder.countMirrorsAsOneLink();
    }
  }

  /** Members that are no graphs, such as routes and device settings, have neither list. */
  private void readCollectionMember(JsonCursor json) {
    if (!hasLinks()) {
      readGraph(json, other -> json.skip());
      return;
    }
    json.eachField(
        field -> {
          if (field.equals("links")) {
            throw Malformed.at(
                json.line(),
                "this NetworkCollection holds a second graph. Keep one graph in a file.");
          }
          json.skip();
        });
  }

  private void readLinkOrCytoscapeElement(JsonCursor json) {
    if (!json.at(JsonToken.START_OBJECT)) {
      links.read(json);
      return;
    }
    JsonObject element = JsonObject.readLink(json);
    if (element.isCytoscapeNode()) {
      nodes.add(element);
    } else {
      links.add(element.asLink());
    }
  }

  private void readCytoscapeElement(JsonObject element) {
    if (element.isCytoscapeNode()) {
      nodes.add(element);
    } else if (element.hasEnd()) {
      lists.add("links");
      links.add(element.asLink());
    }
  }

  private void readNodes(JsonCursor json) {
    if (!lists.add("nodes")) {
      throw listedTwice("nodes", json.line());
    }
    json.eachElement("nodes", () -> nodes.read(json));
  }

  private void readLinks(JsonCursor json, String field) {
    int line = json.line();
    boolean again = hasLinks();
    if (!lists.add(field) || (again && !links.areRepeatedBy(json))) {
      throw listedTwice("links", line);
    }
    if (again) {
      format = Format.NETWORKX;
    } else {
      json.eachElement("links", () -> links.read(json));
    }
  }

  private boolean hasLinks() {
    return lists.contains("links") || lists.contains("edges");
  }

  private static Refusal listedTwice(String what, int line) {
    return Malformed.at(line, "the " + what + " are listed a second time. Keep one list.");
  }
}
