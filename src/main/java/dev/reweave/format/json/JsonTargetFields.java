package dev.reweave.format.json;

import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Drain;
import dev.reweave.targets.Shape;
import dev.reweave.targets.Target;
import dev.reweave.targets.resilience.Resilience;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** The top-level fields that make a JSON document a shape or a change instead of a topology. */
final class JsonTargetFields {
  private final JsonCursor json;
  private final List<List<String>> add = new ArrayList<>();
  private final List<List<String>> remove = new ArrayList<>();
  private final List<String> unknown = new ArrayList<>();
  private boolean change;
  private @Nullable Drain drain;
  private Shape.@Nullable Kind kind;
  private List<String> order = List.of();
  private List<String> hubs = List.of();
  private @Nullable Integer hubCount;
  private @Nullable Integer degree;
  private @Nullable Long seed;
  private boolean nearest;
  private @Nullable Refusal faultOfShape;
  private @Nullable Integer failures;
  private @Nullable Double minGainPercent;

  JsonTargetFields(JsonCursor json) {
    this.json = json;
  }

  void read(String field) {
    switch (field) {
      case "add" -> readLinks(add);
      case "remove" -> readLinks(remove);
      case "shape" -> kind = kindNamed(String.valueOf(json.optionalText()));
      case "drain" -> drain = new Drain(json.name());
      case "order" -> order = json.names();
      case "hubs" -> readHubs();
      case "degree" -> degree = (int) json.wholeNumber(1, Integer.MAX_VALUE);
      case "nearest" -> readIfShape(() -> nearest = json.truth());
      case "failures" ->
          readIfShape(() -> failures = (int) json.wholeNumber(1, Resilience.MOST_FAILURES));
      case "minGainPercent" -> readIfShape(() -> minGainPercent = json.number());
      case "seed" -> seed = json.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE);
      default -> {
        if (unknown.isEmpty()) {
          unknown.add(field);
        }
        json.skip();
      }
    }
  }

  /** The shape or change that was read, or null if the document is a topology. */
  @Nullable Target target(boolean hasTopology) {
    long kinds = Stream.of(kind != null, change, drain != null).filter(given -> given).count();
    if (kinds == 0) {
      return null;
    }
    if (hasTopology || kinds > 1) {
      throw Refusal.invalid(
          "A target is one of 'edges', 'shape', 'drain', or 'add' and 'remove'. Send only one.");
    }
    if (faultOfShape != null) {
      throw faultOfShape;
    }
    // A misspelt "remove" must not yield a plan that silently keeps the links.
    if (!unknown.isEmpty()) {
      throw Refusal.invalid(
          "A target has no field "
              + Malformed.quote(unknown.get(0))
              + ". A change takes add and remove; a shape takes order, hubs, degree, seed, nearest,"
              + " failures and minGainPercent.");
    }
    return drain != null
        ? drain
        : kind == null
            ? new Target.Change(add, remove)
            : new Shape(
                kind, order, hubs, hubCount, degree, seed, nearest, failures, minGainPercent);
  }

  /** A topology may have a field of this name for data of its own. */
  private void readIfShape(Runnable read) {
    try {
      read.run();
    } catch (Refusal wrong) {
      faultOfShape = wrong;
      json.skip();
    }
  }

  private void readHubs() {
    if (json.at(JsonToken.START_ARRAY)) {
      hubs = json.names();
    } else if (json.at(JsonToken.VALUE_STRING)) {
      hubs = List.of(json.name());
    } else {
      hubCount = (int) json.wholeNumber(1, Integer.MAX_VALUE);
    }
  }

  private void readLinks(List<List<String>> links) {
    change = true;
    json.eachElement(
        "links",
        () -> {
          JsonLink link = JsonLink.read(json);
          List<String> ends =
              List.of(
                  json.builder().nodes.keptName(link.source(), link.line()),
                  json.builder().nodes.keptName(link.target(), link.line()));
          if (links.size() == json.builder().limits.links()) {
            throw Malformed.exceeded("links", links.size(), "links");
          }
          if (ends.get(0).equals(ends.get(1))) {
            json.builder().warnings.add("A self-loop is dropped", Malformed.quote(ends.get(0)));
          } else {
            links.add(ends);
          }
        });
  }

  private static Shape.Kind kindNamed(String name) {
    return Arrays.stream(Shape.Kind.values())
        .filter(kind -> kind.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                Refusal.invalid(
                    "There is no shape "
                        + Malformed.quote(name)
                        + ". Choose from "
                        + Arrays.toString(Shape.Kind.values()).toLowerCase(Locale.ROOT)
                        + "."));
  }
}
