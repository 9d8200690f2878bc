package dev.reweave.planner;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Network;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;

/** Steps that were shown to the nodes' own rules and led to the target, with what that measured. */
record Replay(Steps steps, int peakDegree, int rounds) {
  /** Throws unless every step is accepted and the last leaves the target: a planner's bug. */
  static Replay of(Instance instance, Steps steps) {
    Network network = new Network(instance.source);
    int[] round = new int[instance.nodeCount];
    int peakDegree = instance.source.peakDegree();
    int rounds = 0;
    for (int index = 0; index < steps.size(); index++) {
      instance.monitor.checkpoint(index);
      Step<Integer> step = steps.get(index);
      LocalNodes.Rejection rejection = network.offer(step);
      if (rejection != null) {
        throw new IllegalStateException("Step " + index + " is illegal: " + rejection);
      }
      int actor = step.actor();
      int peer = step.peer();
      int subject = requireNonNullElse(step.subject(), actor);
      int next = 1 + Math.max(round[actor], Math.max(round[peer], round[subject]));
      round[actor] = next;
      round[peer] = next;
      round[subject] = next;
      rounds = Math.max(rounds, next);
      peakDegree = Math.max(peakDegree, Math.max(network.degree(peer), network.degree(subject)));
    }
    if (!network.topology().equals(instance.target)) {
      throw new IllegalStateException("The steps do not end on the target");
    }
    return new Replay(steps, peakDegree, rounds);
  }
}
