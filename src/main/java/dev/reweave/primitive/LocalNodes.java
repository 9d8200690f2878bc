package dev.reweave.primitive;

import dev.reweave.topology.LinkCounts;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Nodes that live in one process, each of which is shown only its own links in a shared graph. */
public record LocalNodes(LinkCounts graph, IntFunction<String> names) {
  /** The node that rejected a step, and why. */
  public record Rejection(String node, Verdict verdict) {}

  public Verdict verdictOf(int node, Step<Integer> step) {
    return Rules.judge(step, new View(node, this));
  }

  /** The first rejection by actor, peer or subject; null if all accept. */
  public @Nullable Rejection rejectionOf(Step<Integer> step) {
    for (int node : step.nodes()) {
      Verdict verdict = verdictOf(node, step);
      if (!verdict.accepted()) {
        return new Rejection(names.apply(node), verdict);
      }
    }
    return null;
  }

  private record View(Integer self, LocalNodes nodes) implements OwnLinks<Integer> {
    @Override
    public boolean directed() {
      return nodes.graph.directed();
    }

    @Override
    public int linksTo(Integer other) {
      return nodes.graph.count(self, other);
    }

    @Override
    public int linksFrom(Integer other) {
      return nodes.graph.count(other, self);
    }

    @Override
    public String nameOf(Integer node) {
      return nodes.names.apply(node);
    }
  }
}
