package dev.reweave.planner.model;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Steps with what they ask of the nodes. {@code overloadedNode} is the first over its limit, or -1.
 */
public record Profile(Steps steps, int peakDegree, int rounds, int overloadedNode) {
  public static Profile of(Instance instance, Steps steps) {
    int[] degrees = instance.source.degrees();
    int[] round = new int[instance.nodeCount];
    int peakDegree = Arrays.stream(degrees).max().orElse(0);
    IntUnaryOperator degreeOf = node -> degrees[node];
    int rounds = 0;
    int overloaded = -1;
    for (int index = 0; index < steps.size(); index++) {
      Step<Integer> step = steps.get(index);
      int actor = step.actor();
      int peer = step.peer();
      int subject = requireNonNullElse(step.subject(), actor);
      int next = 1 + Math.max(round[actor], Math.max(round[peer], round[subject]));
      round[actor] = next;
      round[peer] = next;
      round[subject] = next;
      rounds = Math.max(rounds, next);
      degrees[actor] += step.degreeChange(actor);
      degrees[peer] += step.degreeChange(peer);
      degrees[subject] += subject == actor ? 0 : step.degreeChange(subject);
      peakDegree = Math.max(peakDegree, Math.max(degrees[peer], degrees[subject]));
      if (overloaded < 0) {
        overloaded = instance.constraints.offendedBy(step, degreeOf);
      }
    }
    return new Profile(steps, peakDegree, rounds, overloaded);
  }

  public int length() {
    return steps.size();
  }
}
