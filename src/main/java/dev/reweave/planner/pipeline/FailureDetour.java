package dev.reweave.planner.pipeline;

import dev.reweave.planner.constraints.FailureRules;
import dev.reweave.planner.model.Instance;
import dev.reweave.planner.model.Profile;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.rules.Neighbours;
import dev.reweave.rules.Obstacle;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.DisjointSets;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Plans a part that has failing links, none of which may carry a delegation. Introductions across
 * them first join the working links into one whole. Each one that must go is delegated along a
 * working link, and is an ordinary excess link from then on. The strategies see only working links.
 */
final class FailureDetour {
  private final Instance instance;
  private final OverlayRules rules;
  private final Network network;
  private final long[] staying;
  private final long[] going;
  private Steps steps = new Steps();

  FailureDetour(Instance instance) {
    this.instance = instance;
    rules = instance.constraints.rules();
    network = new Network(instance.source);
    staying = Arrays.stream(instance.target.links()).filter(rules::isFailing).toArray();
    going = Arrays.stream(instance.excess).filter(rules::isFailing).toArray();
  }

  static boolean isNeeded(Instance instance) {
    return instance.constraints.rules().hasObstacles()
        && Arrays.stream(instance.source.links()).anyMatch(instance.constraints.rules()::isFailing);
  }

  /** The stages of the plan, or none if the strategy finds none. */
  List<Profile> plan(boolean live, Function<Instance, List<Profile>> strategy) {
    List<Profile> stages = new ArrayList<>();
    int[] degrees = instance.source.degrees();
    joinWorkingParts();
    Topology goal = instance.target.changed(new long[0], staying);
    if (live) {
      Topology start = working();
      List<Profile> making =
          strategy.apply(
              between(
                  start,
                  start.changed(goal.minus(start), new long[0]),
                  Links.concat(staying, going)));
      making.get(0).steps().forEach(this::take);
      stages.add(Profile.of(degrees, instance.constraints, steps));
      degrees = network.topology().degrees();
      steps = new Steps();
      making.get(1).steps().forEach(this::take);
    }
    Arrays.stream(going).forEach(this::displace);
    List<Profile> rest = strategy.apply(between(working(), goal, staying));
    rest.forEach(stage -> steps.addAll(stage.steps()));
    stages.add(Profile.of(degrees, instance.constraints, steps));
    return rest.isEmpty() ? List.of() : stages;
  }

  private Topology working() {
    return instance.source.withLinks(
        Arrays.stream(network.topology().links()).filter(link -> !rules.isFailing(link)).toArray());
  }

  private Instance between(Topology from, Topology to, long[] beside) {
    int size = instance.nodeCount;
    return new Instance(
        from,
        to,
        instance.constraints.among(
            IntStream.range(0, size).toArray(),
            Links.degrees(size, beside),
            new Neighbours(size, beside)),
        instance.monitor);
  }

  private void joinWorkingParts() {
    DisjointSets parts = new DisjointSets(instance.nodeCount);
    Arrays.stream(working().links())
        .forEach(link -> parts.union(Links.tail(link), Links.head(link)));
    long[] failing = Links.concat(staying, going);
    for (boolean joined = true; joined; ) {
      joined = false;
      for (long link : failing) {
        for (long way : new long[] {link, Links.reversed(link)}) {
          int actor = Links.tail(way);
          int far = Links.head(way);
          boolean usable =
              !rules.has(Obstacle.SEVERED, link) && hasRoom(far) && network.count(actor, far) > 0;
          OptionalInt peer =
              !usable
                  ? OptionalInt.empty()
                  : peerFor(
                      actor,
                      far,
                      next ->
                          parts.find(next) != parts.find(far)
                              && (!rules.isFailing(Links.of(actor, next))
                                  || (network.count(actor, next) > 0
                                      && !rules.has(Obstacle.SEVERED, Links.of(actor, next)))));
          if (peer.isPresent()) {
            pass(actor, peer.getAsInt(), far, true);
            joined |= parts.union(peer.getAsInt(), far);
          }
        }
      }
    }
    for (long link : failing) {
      if (parts.find(Links.tail(link)) != parts.find(Links.head(link))) {
        throw FailureRules.refusal(
            "Only the failing link between '%s' and '%s' joins two parts of the overlay, and no"
                + " step was found that could add another across it. Fix that link, or join the"
                + " parts with an invitation.",
            link, instance.source.names());
      }
    }
  }

  private void displace(long link) {
    int tail = Links.tail(link);
    int head = Links.head(link);
    if (network.count(tail, head) > 1) {
      take(new Step<Integer>(Primitive.FUSION, tail, head, null));
      return;
    }
    for (long way : new long[] {link, Links.reversed(link)}) {
      int actor = Links.tail(way);
      OptionalInt peer =
          peerFor(actor, Links.head(way), next -> !rules.isFailing(Links.of(actor, next)));
      if (peer.isPresent()) {
        if (actor == head && instance.directed) {
          take(new Step<Integer>(Primitive.REVERSAL, tail, head, null));
        }
        pass(actor, peer.getAsInt(), Links.head(way), false);
        return;
      }
    }
    throw new Refusal(
        ErrorCode.UNLINKABLE,
        "No step was found that removes the failing link between '%s' and '%s', since no neighbour of one has the room and the right to be linked to the other. Keep it in the target."
            .formatted(instance.source.names().name(tail), instance.source.names().name(head)));
  }

  /**
   * A neighbour of the actor that can take a link to the subject. One that the target links to it
   * is best.
   */
  private OptionalInt peerFor(int actor, int subject, IntPredicate suits) {
    return IntStream.range(0, instance.nodeCount)
        .filter(
            next ->
                next != subject
                    && next != actor
                    && network.count(actor, next) + network.count(next, actor) > 0)
        .filter(
            next ->
                hasRoom(next)
                    && rules.allows(next, subject)
                    && rules.demands().admits(next, subject)
                    && suits.test(next))
        .reduce((one, other) -> isWanted(other, subject) && !isWanted(one, subject) ? other : one);
  }

  private boolean isWanted(int one, int other) {
    return instance.target.count(one, other) + instance.target.count(other, one) > 0;
  }

  private boolean hasRoom(int node) {
    return network.degree(node) < instance.constraints.limitOf(node);
  }

  /** With direction, a carrier that points the wrong way is copied first. */
  private void pass(int actor, int peer, int subject, boolean keep) {

    if (network.count(actor, peer) == 0) {
      take(new Step<>(Primitive.INTRODUCTION, peer, actor, peer));
    }
    take(new Step<>(keep ? Primitive.INTRODUCTION : Primitive.DELEGATION, actor, peer, subject));
  }

  private void take(Step<Integer> step) {
    network.offer(step);
    steps.add(step);
  }
}
