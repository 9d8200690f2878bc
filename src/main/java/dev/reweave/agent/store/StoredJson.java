package dev.reweave.agent.store;

import java.io.InputStream;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads stored JSON without what earlier releases took from hostile peers: names that became equal
 * when half a surrogate pair was written as '?', a NUL, and junk in the place of signatures.
 */
final class StoredJson {
  private static final Predicate<String> PLAIN =
      Pattern.compile("[ -~&&[^\"\\\\]]*").asMatchPredicate();

  private StoredJson() {}

  static JsonNode read(InputStream json) {
    try (JsonParser parser = JsonMapper.shared().createParser(json)) {
      if (parser.nextToken() == null) {
        throw new IllegalArgumentException("it is empty");
      }
      return valueOf(parser, "");
    } catch (JacksonException broken) {
      throw new IllegalArgumentException(broken.getOriginalMessage(), broken);
    }
  }

  /** Junk is dropped as it is read, since all of it together may not fit the heap. */
  private static JsonNode valueOf(JsonParser parser, String field) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    return switch (parser.currentToken()) {
      case START_OBJECT -> objectOf(parser, field);
      case START_ARRAY -> {
        ArrayNode array = nodes.arrayNode();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          array.add(valueOf(parser, ""));
        }
        yield array;
      }
      case VALUE_STRING -> nodes.stringNode(parser.getString().replace('\0', '?'));
      case VALUE_TRUE, VALUE_FALSE -> nodes.booleanNode(parser.getBooleanValue());
      case VALUE_NULL -> nodes.nullNode();
      default -> nodes.numberNode(parser.getLongValue());
    };
  }

  private static ObjectNode objectOf(JsonParser parser, String field) {
    ObjectNode object = JsonNodeFactory.instance.objectNode();
    for (String name = parser.nextName(); name != null; name = parser.nextName()) {
      parser.nextToken();
      JsonNode value = valueOf(parser, name);
      if (!field.equals("admission")
          || (PLAIN.test(name) && value.isString() && PLAIN.test(value.asString()))) {
        object.set(name.replace('\0', '?'), value);
      }
    }
    return object;
  }
}
