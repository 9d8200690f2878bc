package dev.reweave.protocol;

import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.stream.IntStream;

/** The first links of an overlay's nodes, as their operator hands them out. */
public final class Founding {
  private Founding() {}

  /** Each node's state, by node id, as are the contacts. */
  public static List<NodeState> states(Topology topology, List<Contact> contacts) {
    long[] links = topology.links();
    Adjacency graph = new Adjacency(topology.nodeCount(), links);
    return IntStream.range(0, topology.nodeCount())
        .mapToObj(
            node ->
                NodeState.initial(
                    IntStream.range(graph.start(node), graph.end(node))
                        .mapToObj(
                            slot ->
                                Link.active(
                                    "first:" + graph.link(slot),
                                    contacts.get(graph.neighbour(slot)),
                                    Link.Direction.of(
                                        topology.directed(),
                                        Links.tail(links[graph.link(slot)]) == node)))
                        .toList()))
        .toList();
  }
}
