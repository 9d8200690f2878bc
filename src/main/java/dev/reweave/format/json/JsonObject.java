package dev.reweave.format.json;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The fields of a JSON node or link that matter, under the names that each dialect gives them. */
final class JsonObject {
  final int line;
  @Nullable String id;

  /** What Meshviewer, lnd or Cytoscape has in place of an id. */
  @Nullable String dialectId;

  @Nullable String name;
  @Nullable String label;
  @Nullable String dialectLabel;

  private @Nullable String source;
  private @Nullable String target;
  private boolean numericSource;
  private boolean numericTarget;
  private boolean hasData;

  private JsonObject(int line) {
    this.line = line;
  }

  static JsonObject readNode(JsonCursor json) {
    return read(json, true);
  }

  /** Reads a link, or an element of Cytoscape's one list, which may turn out to be a node. */
  static JsonObject readLink(JsonCursor json) {
    return read(json, false);
  }

  private static JsonObject read(JsonCursor json, boolean node) {
    JsonObject object = new JsonObject(json.line());
    json.eachField(
        field -> {
          if (field.equals("data") && json.at(JsonToken.START_OBJECT)) {
            object.hasData = true;
            json.eachField(inner -> object.readCytoscapeField(json, inner));
          } else if (node) {
            object.readNodeField(json, field);
          } else {
            object.readLinkField(json, field);
          }
        });
    return object;
  }

  /** A node's attributes may have a "source", such as a database, but hardly a "target" too. */
  boolean isCytoscapeNode() {
    return hasData && dialectId != null && target == null;
  }

  boolean hasEnd() {
    return source != null || target != null;
  }

  JsonLink asLink() {
    return JsonLink.of(source, numericSource, target, numericTarget, line);
  }

  private void readNodeField(JsonCursor json, String field) {
    switch (field) {
      case "id" -> id = json.name();
      case "node_id", "pub_key" -> dialectId = json.optionalText();
      case "name" -> name = json.optionalText();
      case "label" -> label = json.optionalText();
      case "hostname", "alias" -> dialectLabel = json.optionalText();
      default -> json.skip();
    }
  }

  private void readLinkField(JsonCursor json, String field) {
    switch (field) {
      case "source", "from" -> setSource(json, json.name());
      case "target", "to" -> setTarget(json, json.name());
      case "node1_pub" -> offerSource(json);
      case "node2_pub" -> offerTarget(json);
      default -> json.skip();
    }
  }

  /** Other writers keep attributes of any kind under "data", so nothing here outranks a field. */
  private void readCytoscapeField(JsonCursor json, String field) {
    switch (field) {
      case "id" -> dialectId = json.optionalText();
      case "name", "label" -> {
        String text = json.optionalText();
        dialectLabel = dialectLabel == null || field.equals("label") ? text : dialectLabel;
      }
      case "source" -> offerSource(json);
      case "target" -> offerTarget(json);
      default -> json.skip();
    }
  }

  private void offerSource(JsonCursor json) {
    String end = json.optionalText();
    if (source == null) {
      setSource(json, end);
    }
  }

  private void offerTarget(JsonCursor json) {
    String end = json.optionalText();
    if (target == null) {
      setTarget(json, end);
    }
  }

  private void setSource(JsonCursor json, @Nullable String end) {
    source = end;
    numericSource = !json.at(JsonToken.VALUE_STRING);
  }

  private void setTarget(JsonCursor json, @Nullable String end) {
    target = end;
    numericTarget = !json.at(JsonToken.VALUE_STRING);
  }
}
