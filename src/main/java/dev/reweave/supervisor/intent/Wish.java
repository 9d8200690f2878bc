package dev.reweave.supervisor.intent;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an operator has asked for, as it is stored. */
record Wish(
    Shape shape, int graceSeconds, @Nullable Integer maxDegree, @Nullable Double stepsPerSecond) {
  /** The shape for some of the nodes. A named hub that is not among them gives way to another. */
  Shape shapeOn(NodeNames names) {
    List<String> hubs = shape.hubs().stream().filter(hub -> names.id(hub) >= 0).toList();
    int asked =
        shape.hubs().isEmpty() ? requireNonNullElse(shape.hubCount(), 0) : shape.hubs().size();
    boolean allThere = hubs.size() == shape.hubs().size();
    Integer count =
        asked == 0 || (allThere && !hubs.isEmpty()) ? null : Math.min(asked, names.size());
    return new Shape(
        shape.kind(),
        List.of(),
        allThere ? hubs : List.of(),
        count,
        shape.degree(),
        shape.seed(),
        shape.kind().hasNearest(),
        shape.failures());
  }
}
