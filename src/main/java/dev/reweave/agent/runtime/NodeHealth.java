package dev.reweave.agent.runtime;

import dev.reweave.protocol.Identity;
import dev.reweave.protocol.NodeState;
import dev.reweave.refusal.Refusal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Why a node is not ready, in each of the ways that it can be so. */
public final class NodeHealth {
  private final DurableNode durable;
  private final FolderHealth disk;

  private final LinkSide links;

  public NodeHealth(DurableNode durable, FolderHealth disk, LinkSide links) {
    this.links = links;
    this.durable = durable;
    this.disk = disk;
  }

  public Optional<String> ofFolder() {
    return disk.fault();
  }

  public Optional<String> ofCopies() {
    return durable.node().causeOfHalt();
  }

  /** An eviction by some neighbours leaves a working node, which only its status tells of. */
  public Optional<String> ofMembership() {
    NodeState state = durable.node().stored();
    List<Identity> evictors = state.evictedBy();
    return evictors != null
            && state.links().values().stream().allMatch(link -> evictors.contains(link.peer().id()))
        ? Optional.of(
            "This node has been evicted by "
                + evictorsIn(state)
                + ", and has no other neighbour. Stop it, and join anew with a new folder.")
        : Optional.empty();
  }

  public Optional<String> ofPrograms() {
    return links.launchFault();
  }

  public Optional<String> firstFault() {
    return ofCopies().or(this::ofFolder).or(this::ofMembership).or(this::ofPrograms);
  }

  static String evictorsIn(NodeState state) {
    return Refusal.sample(
        Stream.ofNullable(state.evictedBy()).flatMap(List::stream).map(Identity::name).toList());
  }
}
