package dev.reweave.format.json;

import dev.reweave.format.building.TopologyBuilder;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Steps through a JSON document, and refuses with the line what is not of the expected kind. */
record JsonCursor(JsonParser parser, TopologyBuilder builder) {
  int line() {
    return Math.max(1, parser.currentTokenLocation().getLineNr());
  }

  boolean at(JsonToken token) {
    return parser.currentToken() == token;
  }

  void skip() {
    parser.skipChildren();
  }

  Refusal expected(String what) {
    return Malformed.at(
        line(),
        "expected "
            + what
            + ", but found "
            + Malformed.quote(String.valueOf(parser.getString()))
            + ".");
  }

  /** Runs an action at each element of the array here. */
  void eachElement(String what, Runnable action) {
    if (!at(JsonToken.START_ARRAY)) {
      throw expected("a list of " + what);
    }
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      action.run();
    }
  }

  /** Runs an action at each object of the array here, and passes over its other elements. */
  void eachObject(Runnable action) {
    eachElement(
        "objects",
        () -> {
          if (at(JsonToken.START_OBJECT)) {
            action.run();
          } else {
            skip();
          }
        });
  }

  /** Runs an action at the value of each field of the object here. */
  void eachField(Consumer<String> action) {
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String field = parser.currentName();
      parser.nextToken();
      action.accept(field);
    }
  }

  /** A number keeps its digits as written, so that no long id is rounded. */
  String name() {
    if (!at(JsonToken.VALUE_STRING) && !parser.currentToken().isNumeric()) {
      throw expected("a node's name");
    }
    return builder.nodes.checkedName(parser.getString(), line());
  }

  @Nullable String optionalText() {
    skip();
    return at(JsonToken.VALUE_STRING) || parser.currentToken().isNumeric()
        ? parser.getString()
        : null;
  }

  boolean truth() {
    if (!parser.currentToken().isBoolean()) {
      throw expected("true or false");
    }
    return parser.getBooleanValue();
  }

  double number() {
    if (!parser.currentToken().isNumeric()) {
      throw expected("a number");
    }
    return parser.getDoubleValue();
  }

  long wholeNumber(long least, long most) {
    if (!at(JsonToken.VALUE_NUMBER_INT)
        || parser.getLongValue() < least
        || parser.getLongValue() > most) {
      throw expected("a whole number from " + least + " to " + most);
    }
    return parser.getLongValue();
  }

  List<String> names() {
    List<String> names = new ArrayList<>();
    eachElement(
        "names",
        () -> {
          if (names.size() == builder.limits.nodes()) {
            throw Malformed.exceeded("nodes", builder.limits.nodes(), "nodes");
          }
          names.add(builder.nodes.keptName(name(), line()));
        });
    return names;
  }
}
