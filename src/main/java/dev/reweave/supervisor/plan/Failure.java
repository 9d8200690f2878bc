package dev.reweave.supervisor.plan;

import dev.reweave.primitive.Verdict;
import dev.reweave.refusal.ErrorCode;
import org.jspecify.annotations.Nullable;

/** Why a plan failed, with the step and the node where there is one. */
public record Failure(String code, String detail, @Nullable Integer step, @Nullable String node) {
  public static Failure rejected(int step, String node, Verdict verdict) {
    return new Failure(
        ErrorCode.PRIMITIVE_REJECTED.name(),
        "'%s' rejected step %d: %s Make a new plan.".formatted(node, step, verdict.detail()),
        step,
        node);
  }
}
