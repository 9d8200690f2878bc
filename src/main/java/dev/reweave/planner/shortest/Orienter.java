package dev.reweave.planner.shortest;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Turns an undirected sketch into a directed plan, in linear time. A link is reversed only when a
 * step needs it the other way, and wherever there is a choice, the link's next use decides.
 */
final class Orienter {
  private static final int ANY = -1;

  private final Instance instance;
  private final Steps sketch;
  private final Network network;
  private final Steps steps = new Steps();

  /** For each step, the tail that is wanted next for actor-peer, actor-subject and peer-subject. */
  private final int[] nextTails;

  Orienter(Instance instance, Steps sketch) {
    this.instance = instance;
    this.sketch = sketch;
    network = new Network(instance.source);
    nextTails = new int[3 * sketch.size()];
    Long2IntOpenHashMap next = new Long2IntOpenHashMap(instance.target.linkCount());
    next.defaultReturnValue(ANY);
    for (long link : instance.target.links()) {
      next.put(Links.pair(Links.tail(link), Links.head(link)), Links.tail(link));
    }
    for (int index = sketch.size() - 1; index >= 0; index--) {
      Step<Integer> step = sketch.get(index);
      int actor = step.actor();
      int subject = requireNonNullElse(step.subject(), actor);
      if (subject == actor) {
        nextTails[3 * index] = next.get(Links.pair(actor, step.peer()));
      } else {
        nextTails[3 * index] = next.put(Links.pair(actor, step.peer()), actor);
        nextTails[3 * index + 1] = next.put(Links.pair(actor, subject), actor);
        nextTails[3 * index + 2] = next.get(Links.pair(step.peer(), subject));
      }
    }
  }

  Steps orient() {
    for (int index = 0; index < sketch.size(); index++) {
      instance.monitor.checkpoint(index);
      Step<Integer> step = sketch.get(index);
      int actor = step.actor();
      int peer = step.peer();
      int subject = requireNonNullElse(step.subject(), actor);
      if (step.type() == Primitive.FUSION) {
        fuse(
            nextTails[3 * index] == peer ? peer : actor,
            nextTails[3 * index] == peer ? actor : peer);
      } else if (subject == actor) {
        int tail = network.count(actor, peer) > 0 ? actor : peer;
        take(Primitive.INTRODUCTION, tail, actor ^ peer ^ tail, tail);
      } else if (step.type() == Primitive.DELEGATION) {
        pass(Primitive.DELEGATION, actor, peer, subject);
      } else {
        introduce(index, actor, peer, subject);
      }
    }
    network.pointAs(instance.target, steps);
    return steps;
  }

  private void introduce(int index, int actor, int peer, int subject) {
    boolean subjectIsTail = nextTails[3 * index + 2] == subject;
    boolean room = network.degree(actor) < instance.constraints.limitOf(actor);
    // Copying an inward link costs one step, and turning it there and back costs two.
    boolean copySubject =
        room && network.count(actor, subject) == 0 && nextTails[3 * index + 1] == subject;
    boolean copyPeer = room && network.count(actor, peer) == 0 && nextTails[3 * index] == peer;
    int head =
        copySubject == copyPeer ? (subjectIsTail ? peer : subject) : copySubject ? subject : peer;
    if (copySubject || copyPeer) {
      take(Primitive.INTRODUCTION, head, actor, head);
    }
    pass(
        copySubject || copyPeer ? Primitive.DELEGATION : Primitive.INTRODUCTION,
        actor,
        peer ^ subject ^ head,
        head);
  }

  private void pass(Primitive type, int actor, int peer, int subject) {
    network.point(actor, peer, 1, steps);
    network.point(actor, subject, 1, steps);
    take(type, actor, peer, subject);
  }

  /** Drops one link of a pair, and leaves one from the preferred end if that costs nothing. */
  private void fuse(int preferred, int other) {
    int inward = network.count(other, preferred);
    if (inward >= 2
        && (network.count(preferred, other) < 2
            || inward > instance.target.count(other, preferred))) {
      take(Primitive.FUSION, other, preferred, null);
    } else {
      network.point(preferred, other, 2, steps);
      take(Primitive.FUSION, preferred, other, null);
    }
  }

  private void take(Primitive type, int actor, int peer, @Nullable Integer subject) {
    network.take(new Step<>(type, actor, peer, subject), steps);
  }
}
