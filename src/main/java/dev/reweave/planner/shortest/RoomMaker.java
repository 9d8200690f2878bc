package dev.reweave.planner.shortest;

import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.rules.Neighbours;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes room where so many nodes are at their limit that no link can travel. It takes away links
 * that lie on a cycle with room, the target's last. Where there is no such cycle, it moves the
 * little room that there is from node to node at random, until one turns up.
 */
public final class RoomMaker {
  /** Link ends to look at; about a second. */
  private static final long WORK = 30_000_000;

  /** Agents' overlays are far smaller, and the lists here are not in the heap's budget. */
  private static final int MOST_LINKS = 100_000;

  /** One for a link that slides through a node, and one for a link that fuses there meanwhile. */
  private static final int AMPLE_ROOM = 2;

  private static final int SHUFFLES_PER_NODE = 20;

  private final Instance instance;
  private final Network network;
  private final Neighbours wanted;
  private final IntArrayList[] ends;
  private final Steps steps = new Steps();
  private final Random random = new Random(0);
  private long workLeft = WORK;

  /** The steps, and the topology that they lead to. */
  public record Result(Steps steps, Topology topology) {}

  private RoomMaker(Instance instance) {
    this.instance = instance;
    network = new Network(instance.source);
    wanted = new Neighbours(instance.target);
    Adjacency graph = new Adjacency(instance.nodeCount, instance.source.links());
    ends =
        IntStream.range(0, instance.nodeCount)
            .mapToObj(node -> IntArrayList.toList(graph.neighbours(node)))
            .toArray(IntArrayList[]::new);
  }

  /** Nothing, if no link could be taken away. */
  public static Optional<Result> of(Instance instance) {
    return instance.source.linkCount() > MOST_LINKS
        ? Optional.empty()
        : new RoomMaker(instance).run();
  }

  private Optional<Result> run() {
    Optional<Result> result = Optional.empty();
    int shufflesLeft = SHUFFLES_PER_NODE * ends.length;
    while (workLeft > 0 && IntStream.range(0, ends.length).anyMatch(this::isCramped)) {
      instance.monitor.checkpoint();
      if (thin(false) || thin(true)) {
        Steps soFar = new Steps();
        soFar.addAll(steps);
        result = Optional.of(new Result(soFar, network.topology()));
        workLeft -= steps.size();
      } else if (shufflesLeft-- == 0 || !moveRoom()) {
        break;
      }
    }
    return result;
  }

  private boolean thin(boolean evenWanted) {
    int before = steps.size();
    for (int node = 0; node < ends.length; node++) {
      for (int other : ends[node].toIntArray()) {
        workLeft--;
        if (workLeft > 0
            && isCramped(node)
            && network.between(node, other) > 0
            && (evenWanted || !wanted.are(node, other) || network.between(node, other) > 1)) {
          takeAway(node, other);
        }
      }
    }
    return steps.size() > before;
  }

  private void takeAway(int one, int other) {
    int holder = one;
    if (network.between(one, other) == 1) {
      int[] next =
          instance.constraints.demands().protects(one, other) ? null : wayWithRoom(one, other);
      if (next == null) {
        return;
      }
      for (; next[holder] != other; holder = next[holder]) {
        delegate(holder, next[holder], other);
      }
    }
    network.point(holder, other, 2, steps);
    network.take(new Step<>(Primitive.FUSION, holder, other, null), steps);
    unlink(holder, other);
  }

  /** Each node's next on a way to the goal, other than the link between the two. */
  private int @Nullable [] wayWithRoom(int start, int goal) {
    int[] next = new int[ends.length];
    Arrays.fill(next, -1);
    workLeft -= ends.length;
    IntArrayList queue = IntArrayList.of(goal);
    for (int at = 0; at < queue.size(); at++) {
      int node = queue.getInt(at);
      workLeft -= ends[node].size();
      for (int before : ends[node]) {
        if (before == start && node != goal) {
          next[start] = node;
          return next;
        }
        if (before != start && before != goal && next[before] < 0 && canTake(before, goal)) {
          next[before] = node;
          queue.add(before);
        }
      }
    }
    return null;
  }

  /** Has some node with room take a link from a neighbour. False if no node has room. */
  private boolean moveRoom() {
    int[] roomy =
        IntStream.range(0, ends.length)
            .filter(node -> roomAt(node) > 0 && !ends[node].isEmpty())
            .toArray();
    if (roomy.length == 0) {
      return false;
    }
    int taker = roomy[random.nextInt(roomy.length)];
    int giver = anyNeighbourOf(taker);
    int subject = anyNeighbourOf(giver);
    if (subject != taker
        && canTake(taker, subject)
        && !instance.constraints.demands().protects(giver, subject)) {
      delegate(giver, taker, subject);
    }
    return true;
  }

  private void delegate(int actor, int peer, int subject) {
    network.point(actor, peer, 1, steps);
    network.point(actor, subject, 1, steps);
    network.take(new Step<>(Primitive.DELEGATION, actor, peer, subject), steps);
    unlink(actor, subject);
    ends[peer].add(subject);
    ends[subject].add(peer);
  }

  private void unlink(int one, int other) {
    ends[one].rem(other);
    ends[other].rem(one);
  }

  private int anyNeighbourOf(int node) {
    return ends[node].getInt(random.nextInt(ends[node].size()));
  }

  private boolean canTake(int node, int other) {
    return roomAt(node) > 0 && instance.constraints.rules().allows(node, other);
  }

  private boolean isCramped(int node) {
    return roomAt(node) < AMPLE_ROOM;
  }

  private int roomAt(int node) {
    return instance.constraints.limitOf(node) - network.degree(node);
  }
}
