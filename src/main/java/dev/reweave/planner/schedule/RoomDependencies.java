package dev.reweave.planner.schedule;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Turns degree limits into dependencies. Once a node's spare room is used up, each link that it
 * gains waits for one that it loses, a different one each time. So any order that keeps the
 * dependencies keeps the limit.
 */
final class RoomDependencies {
  static final int NONE = -1;

  private final int[] room;
  private final BitSet watched;
  private final Int2ObjectOpenHashMap<IntArrayFIFOQueue> losses = new Int2ObjectOpenHashMap<>();

  /** The last change at each node that starts above its limit. Those keep their order. */
  private final Int2IntOpenHashMap lastChange = new Int2IntOpenHashMap();

  private RoomDependencies(int[] room, BitSet watched) {
    this.room = room.clone();
    this.watched = watched;
    lastChange.defaultReturnValue(NONE);
  }

  /**
   * Two entries for each step, since it changes the degree of two nodes at most.
   *
   * @param room how far below its limit each node starts; the given order must keep to that
   */
  static int[] of(Steps steps, int[] room, BitSet watched) {
    int[] awaited = new int[2 * steps.size()];
    Arrays.fill(awaited, NONE);
    RoomDependencies dependencies = new RoomDependencies(room, watched);
    for (int index = 0; index < steps.size() && !watched.isEmpty(); index++) {
      Step<Integer> step = steps.get(index);
      int other =
          step.type() == Primitive.INTRODUCTION ? requireNonNull(step.subject()) : step.actor();
      awaited[2 * index] = dependencies.change(step.peer(), step.degreeChange(step.peer()), index);
      awaited[2 * index + 1] = dependencies.change(other, step.degreeChange(other), index);
    }
    return awaited;
  }

  /** Returns the step that this change waits for. */
  private int change(int node, int by, int step) {
    if (by == 0 || !watched.get(node)) {
      return NONE;
    }
    if (room[node] < 0) {
      return lastChange.put(node, step);
    }
    if (by < 0) {
      losses.computeIfAbsent(node, any -> new IntArrayFIFOQueue()).enqueue(step);
      return NONE;
    }
    if (room[node] > 0) {
      room[node]--;
      return NONE;
    }
    return losses.get(node).dequeueInt();
  }
}
