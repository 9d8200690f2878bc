package dev.reweave.planner.model;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.planner.constraints.Constraints;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Steps with what they ask of the nodes.
 *
 * @param offended the nodes for which some step breaks a constraint
 */
public record Profile(Steps steps, int peakDegree, int rounds, BitSet offended) {
  public static Profile of(Instance instance, Steps steps) {
    return of(instance.source.degrees(), instance.constraints, steps);
  }

  public static Profile of(int[] startDegrees, Constraints constraints, Steps steps) {
    int[] degrees = startDegrees.clone();
    IntUnaryOperator degreeOf = node -> degrees[node];
    int[] round = new int[degrees.length];
    int peakDegree = Arrays.stream(degrees).max().orElse(0);
    int rounds = 0;
    BitSet offended = new BitSet();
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
      switch (step.type()) {
        case INTRODUCTION -> {
          degrees[peer]++;
          degrees[subject]++;
        }
        case DELEGATION -> {
          degrees[actor]--;
          degrees[peer]++;
        }
        case FUSION -> {
          degrees[actor]--;
          degrees[peer]--;
        }
        case REVERSAL -> {}
      }
      peakDegree = Math.max(peakDegree, Math.max(degrees[peer], degrees[subject]));
      int offendedNode = constraints.offendedBy(step, degreeOf);
      if (offendedNode >= 0) {
        offended.set(offendedNode);
      }
    }
    return new Profile(steps, peakDegree, rounds, offended);
  }

  public boolean isAllowed() {
    return offended.isEmpty();
  }

  public int length() {
    return steps.size();
  }
}
