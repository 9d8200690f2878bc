package dev.reweave.targets;

import dev.reweave.topology.Topology;
import java.util.Set;
import java.util.function.Function;

/**
 * What sets one kind of shape apart. A new kind needs only its entry here.
 *
 * @param options those that it takes, besides {@code seed}
 */
record ShapeDefinition(Set<String> options, Function<ShapeLayout, Topology> make) {
  static ShapeDefinition of(Shape.Kind kind) {
    return switch (kind) {
      case RING -> define("order nearest", ShapeLayout::ring);
      case LINE -> define("order nearest", layout -> layout.tree(1));
      case STAR -> define("order nearest hubs", ShapeLayout::star);
      case TREE -> define("order nearest degree", layout -> layout.tree(layout.degreeOr(2)));
      case MESH -> define("order nearest", ShapeLayout::mesh);
      case HUBS -> define("order nearest hubs degree", ShapeLayout::hubs);
      case HYPERCUBE -> define("order", layout -> layout.drawn(ShapeDrawing::hypercube));
      case CHORD -> define("order", layout -> layout.drawn(ShapeDrawing::chord));
      case EXPANDER -> define("order nearest degree", ShapeLayout::expander);
      case RESILIENT -> define("nearest degree failures", ShapeLayout::resilient);
      case FASTEST -> define("nearest degree failures minGainPercent", ShapeLayout::fastest);
    };
  }

  private static ShapeDefinition define(String options, Function<ShapeLayout, Topology> make) {
    return new ShapeDefinition(Set.of(options.split(" ")), make);
  }
}
