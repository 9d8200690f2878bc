package dev.reweave.planner.schedule;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.Monitor;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * For each step, the earlier ones that it needs for its links, in linear time and memory.
 *
 * <p>The parallel links of a pair form a stack. A step uses the oldest and consumes the newest, so
 * a link that the given order never takes away is never taken away in another.
 */
final class LinkDependencies {
  private static final int NONE = -1;

  /** The steps that a step waits for lie between its start and the next step's. */
  final int[] starts;

  final IntArrayList awaited = new IntArrayList();

  private final boolean directed;
  private final Long2IntOpenHashMap newest;
  private final int[] maker;
  private final int[] below;
  private final int[] oldest;

  /** Each link's users form a list. A use is twice its step, and 1 more for the subject's link. */
  private final int[] lastUse;

  private final int[] useBefore;
  private int copies;

  LinkDependencies(Topology start, Steps steps, Monitor monitor) {
    directed = start.directed();
    int most = start.linkCount() + steps.size();
    newest = new Long2IntOpenHashMap(start.linkCount());
    newest.defaultReturnValue(NONE);
    maker = new int[most];
    below = new int[most];
    oldest = new int[most];
    lastUse = new int[most];
    useBefore = new int[2 * steps.size()];
    starts = new int[steps.size() + 1];
    for (long link : start.links()) {
      make(link, NONE);
    }
    for (int index = 0; index < steps.size(); index++) {
      monitor.checkpoint(index);
      note(steps.get(index), index);
      starts[index + 1] = awaited.size();
    }
  }

  private void note(Step<Integer> step, int index) {
    int actor = step.actor();
    int subject = requireNonNullElse(step.subject(), actor);
    if (step.type() != Primitive.REVERSAL) {
      use(Links.key(directed, actor, step.peer()), 2 * index);
    }
    if (step.type() == Primitive.INTRODUCTION && subject != actor) {
      use(Links.key(directed, actor, subject), 2 * index + 1);
    }
    Integer consumed = step.consumedHead();
    if (consumed != null) {
      consume(Links.key(directed, actor, consumed));
    }
    if (step.type() != Primitive.FUSION) {
      make(Links.key(directed, step.peer(), subject), index);
    }
  }

  private void make(long link, int step) {
    int copy = copies++;
    maker[copy] = step;
    below[copy] = newest.put(link, copy);
    oldest[copy] = below[copy] == NONE ? copy : oldest[below[copy]];
    lastUse[copy] = NONE;
  }

  private void use(long link, int use) {
    int copy = oldest[newest.get(link)];
    await(maker[copy]);
    useBefore[use] = lastUse[copy];
    lastUse[copy] = use;
  }

  private void consume(long link) {
    int copy = newest.remove(link);
    if (below[copy] != NONE) {
      newest.put(link, below[copy]);
    }
    await(maker[copy]);
    for (int use = lastUse[copy]; use != NONE; use = useBefore[use]) {
      await(use / 2);
    }
  }

  private void await(int step) {
    if (step != NONE) {
      awaited.add(step);
    }
  }
}
