package dev.reweave.planner.paper;

import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.RootedForest;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The two algorithms of Scheideler and Setzer (ICALP 2019): at most 33 times the optimum without
 * direction, and 69 times with it, in near-linear time.
 *
 * <p>The first half adds the missing links, and the second removes the excess ones. Each finds a
 * Steiner forest F for its k links, gives their ends a spoke to the tree's root, does its work at
 * the root, and folds the spokes back up the tree. That takes at most 2|F| + 3k steps; with
 * direction, 4|F| + 7k to add and 4|F| + 4k to remove. Links are reversed only when a step needs
 * it, which never costs more than reversing whole trees.
 */
public final class PaperAlgorithm {
  public final Steps steps = new Steps();
  public final SteinerForest addingForest;
  public final SteinerForest removingForest;
  final int addingSteps;

  private final Instance instance;

  /** Needed only to know which way links point. */
  private final @Nullable Network network;

  /** The links between each node and the root of its tree. */
  private final int[] spokes;

  private int[] roots = new int[0];

  public PaperAlgorithm(Instance instance) {
    this.instance = instance;
    network = instance.directed ? new Network(instance.source) : null;
    spokes = new int[instance.nodeCount];
    addingForest =
        new SteinerForest(
            instance.nodeCount, instance.source.links(), instance.missing, instance.monitor);
    addMissing(rooted(addingForest));
    addingSteps = steps.size();
    removingForest =
        new SteinerForest(
            instance.nodeCount, instance.target.links(), instance.excess, instance.monitor);
    removeExcess(rooted(removingForest));
  }

  /** Every temporary link is a spoke, and a tree with an outbound-only node has a relay too. */
  private RootedForest rooted(SteinerForest forest) {
    return new RootedForest(
        instance.nodeCount, forest.links, instance.constraints.rules()::isRelay);
  }

  private void addMissing(RootedForest forest) {
    boolean[] needsSpoke = new boolean[instance.nodeCount];
    for (long link : instance.missing) {
      needsSpoke[Links.tail(link)] = true;
      needsSpoke[Links.head(link)] = true;
    }
    startAt(instance.source.links(), forest);
    spreadSpokes(forest, needsSpoke);
    for (long link : instance.missing) {
      int tail = Links.tail(link);
      int head = Links.head(link);
      int root = forest.root[tail];
      if (root == tail || root == head) {
        int other = Links.otherEnd(link, root);
        point(root, other, 1);
        take(Primitive.INTRODUCTION, root, other, root);
      } else {
        point(root, tail, 1);
        point(root, head, 1);
        take(Primitive.INTRODUCTION, root, tail, head);
      }
    }
    foldSpokes(forest, instance.source.changed(instance.missing, new long[0]));
  }

  private void removeExcess(RootedForest forest) {
    boolean[] needsSpoke = new boolean[instance.nodeCount];
    // An excess link at the root is a spoke already.
    long[] awayFromRoot =
        Arrays.stream(instance.excess)
            .filter(link -> !isRoot(forest, Links.tail(link)) && !isRoot(forest, Links.head(link)))
            .toArray();
    for (long link : awayFromRoot) {
      needsSpoke[Links.tail(link)] = true;
    }
    startAt(instance.unionLinks(), forest);
    spreadSpokes(forest, needsSpoke);
    for (long link : awayFromRoot) {
      int tail = Links.tail(link);
      point(tail, forest.root[tail], 1);
      point(tail, Links.head(link), 1);
      take(Primitive.DELEGATION, tail, forest.root[tail], Links.head(link));
    }
    foldSpokes(forest, instance.target);
  }

  private void startAt(long[] links, RootedForest forest) {
    roots = forest.root;
    Arrays.fill(spokes, 0);
    countSpokes(links, 1);
  }

  private void countSpokes(long[] links, int by) {
    for (long link : links) {
      countSpoke(Links.tail(link), Links.head(link), by);
    }
  }

  private void countSpoke(int one, int other, int by) {
    if (roots[one] == other) {
      spokes[one] += by;
    } else if (roots[other] == one) {
      spokes[other] += by;
    }
  }

  private static boolean isRoot(RootedForest forest, int node) {
    return forest.root[node] == node;
  }

  private void spreadSpokes(RootedForest forest, boolean[] needsSpoke) {
    int[] lastChild = forest.lastChildToward(needsSpoke);
    for (int node : forest.order) {
      int parent = forest.parent[node];
      if (parent != RootedForest.NONE
          && (needsSpoke[node] || lastChild[node] != RootedForest.NONE)) {
        int root = forest.root[node];
        boolean keep = parent == root || needsSpoke[parent] || lastChild[parent] != node;
        point(parent, node, 1);
        take(keep ? Primitive.INTRODUCTION : Primitive.DELEGATION, parent, node, root);
      }
    }
  }

  /**
   * Removes the spokes beyond the goal's, leaves first, and turns what is left as the goal has it.
   */
  private void foldSpokes(RootedForest forest, Topology goal) {
    countSpokes(goal.links(), -1);
    for (int at = forest.order.length - 1; at >= 0; at--) {
      int node = forest.order[at];
      int parent = forest.parent[node];
      int root = forest.root[node];
      int spare = spokes[node];
      if (spare > 0) {
        // At a child of the root, the last spare spoke fuses with the tree link.
        int fusions = parent == root ? spare : spare - 1;
        point(node, root, fusions + 1);
        for (int fused = 0; fused < fusions; fused++) {
          take(Primitive.FUSION, node, root, null);
        }
        if (parent != root) {
          point(node, parent, 1);
          take(Primitive.DELEGATION, node, parent, root);
        }
      }
    }
    if (network != null) {
      network.pointAs(goal, steps);
    }
  }

  private void point(int tail, int head, int copies) {
    if (network != null) {
      network.point(tail, head, copies, steps);
    }
  }

  private void take(Primitive type, int actor, int peer, @Nullable Integer subject) {
    instance.monitor.checkpoint(steps.size());
    Step<Integer> step = new Step<>(type, actor, peer, subject);
    if (subject != null) {
      countSpoke(peer, subject, 1);
    }
    if (type != Primitive.INTRODUCTION) {
      countSpoke(actor, subject == null ? peer : subject, -1);
    }
    if (network == null) {
      steps.add(step);
    } else {
      network.take(step, steps);
    }
  }
}
