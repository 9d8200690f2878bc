package dev.reweave.primitive;

import dev.reweave.refusal.Refusal;
import org.jspecify.annotations.Nullable;

/** A step as users write it, by the names of its nodes. */
public record PostedStep(Primitive type, String actor, String peer, @Nullable String subject) {
  public PostedStep {
    if (type == null || actor == null || peer == null) {
      throw Refusal.invalid("A step needs a 'type', an 'actor' and a 'peer'.");
    }
    Step.requireSubjectFits(type, subject != null);
  }

  public Step<String> toStep() {
    return new Step<String>(type, actor, peer, subject);
  }
}
