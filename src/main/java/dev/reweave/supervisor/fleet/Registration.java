package dev.reweave.supervisor.fleet;

import dev.reweave.host.Addresses;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.SigningKey;
import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Target;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An overlay of agents, as {@code init} announces it. It holds public keys only. */
public record Registration(
    String name,
    String overlayId,
    boolean directed,
    List<RegisteredNode> nodes,
    List<List<String>> edges) {
  /** A node's name, public key and URL. */
  public record RegisteredNode(String name, String key, String address) {}

  Topology topology() {
    Set<String> names = new HashSet<>();
    Set<String> keys = new HashSet<>();
    for (RegisteredNode node : nodes) {
      if (!names.add(node.name())
          || !keys.add(node.key())
          || !SigningKey.isPublicKey(node.key())
          || !Identity.isName(node.name())) {
        throw Refusal.invalid(
            "The node '" + node.name() + "' needs a printable name and a public key of its own.");
      }
      Optional<String> fault = Addresses.faultOf(node.address());
      if (fault.isPresent()) {
        throw Refusal.invalid("The address of '" + node.name() + "' is refused. " + fault.get());
      }
    }
    if (nodes.isEmpty()
        || !overlayId.matches("[\\w.-]{1,100}")
        || edges.stream().anyMatch(edge -> edge.size() != 2 || edge.get(0).equals(edge.get(1)))) {
      throw Refusal.invalid(
          "A registration needs a node, an overlayId of at most 100 letters, digits and dashes, and"
              + " two different names in each edge.");
    }
    NodeNames known = NodeNames.of(names);
    Topology alone = new Topology(known, directed, new long[0]);
    Target.requireKnown(edges.stream().flatMap(List::stream), alone);
    return alone.withLinks(
        edges.stream()
            .mapToLong(edge -> Links.of(known.id(edge.get(0)), known.id(edge.get(1))))
            .toArray());
  }
}
