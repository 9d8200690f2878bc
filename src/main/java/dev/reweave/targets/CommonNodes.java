package dev.reweave.targets;

import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.List;

/**
 * A whole topology as a target for the nodes that it shares with the overlay. Others keep their
 * links.
 */
public record CommonNodes(Target target, List<String> warnings) {
  public static CommonNodes of(Target wanted, Topology current) {
    if (!(wanted instanceof Target.Whole whole)) {
      throw Refusal.invalid("Only a whole topology can be planned on the common nodes.");
    }
    Topology given = whole.topology();
    List<String> unknown = given.names().notIn(current.names());
    List<String> leftOut = current.names().notIn(given.names());
    if (unknown.size() == given.nodeCount()) {
      Target.requireKnown(unknown.stream(), current);
    }
    long[] shared = given.on(current.names()).links();
    long[] kept = current.minus(current.on(given.names()).on(current.names()));
    List<String> warnings = new ArrayList<>();
    if (!unknown.isEmpty()) {
      warnings.add(
          "Nodes of the target that the overlay lacks: %d (%s). Their links are ignored: %d."
              .formatted(
                  unknown.size(), Refusal.sample(unknown), given.linkCount() - shared.length));
    }
    if (!leftOut.isEmpty()) {
      warnings.add(
          "Nodes of the overlay that the target leaves out: %d (%s). Their links stay: %d."
              .formatted(leftOut.size(), Refusal.sample(leftOut), kept.length));
    }
    return new CommonNodes(
        new Target.Whole(
            new Topology(current.names(), given.directed(), Links.concat(shared, kept))),
        warnings);
  }
}
