package dev.reweave.supervisor.plan;

import dev.reweave.refusal.Refusal;
import dev.reweave.targets.Drain;
import dev.reweave.targets.Shape;
import dev.reweave.targets.Target;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The target as it was asked for, before it became a topology. */
@Schema(description = "What a plan was asked to reach.")
public record AskedTarget(
    Kind kind,
    @Schema(description = "In words, for people.", example = "ring, nearest") String summary,
    @Schema(
            description =
                "A shape, drain or change as it could be posted again, if it names at most 200"
                    + " nodes.")
        @Nullable Map<String, Object> body,
    @Schema(description = "The id of the plan that a REVERT undoes.") @Nullable String reverts) {
  /** Every list of plans carries their bodies. */
  private static final int MOST_NAMES = 200;

  /** The kinds of target. */
  public enum Kind {
    SHAPE,
    DRAIN,
    CHANGE,
    TOPOLOGY,
    REVERT
  }

  public static AskedTarget of(Target target) {
    if (target instanceof Shape shape) {
      Map<String, Object> fields = fieldsOf(shape);
      if (shape.nearest()) {
        fields.put("nearest", true);
      }
      boolean small = shape.order().size() + shape.hubs().size() <= MOST_NAMES;
      return new AskedTarget(Kind.SHAPE, summaryOf(shape), small ? fields : null, null);
    }
    if (target instanceof Drain drain) {
      return new AskedTarget(
          Kind.DRAIN, "drain " + drain.node(), Map.of("drain", drain.node()), null);
    }
    if (target instanceof Target.Change change) {
      boolean small = 2L * (change.add().size() + change.remove().size()) <= MOST_NAMES;
      return new AskedTarget(
          Kind.CHANGE,
          "add " + change.add().size() + ", remove " + change.remove().size(),
          small ? new TreeMap<>(Map.of("add", change.add(), "remove", change.remove())) : null,
          null);
    }
    return new AskedTarget(Kind.TOPOLOGY, "a whole topology", null, null);
  }

  public static AskedTarget revertOf(Plan plan) {
    String planId = plan.id();
    return new AskedTarget(Kind.REVERT, "revert " + planId.split("-", 2)[0], null, planId);
  }

  /** A shape's JSON, but for {@code nearest}, which an intent implies. */
  public static Map<String, Object> fieldsOf(Shape shape) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("shape", nameOf(shape)));
    Optional.of(shape.order())
        .filter(order -> !order.isEmpty())
        .ifPresent(order -> fields.put("order", order));
    Optional.<Object>ofNullable(shape.hubs().isEmpty() ? shape.hubCount() : shape.hubs())
        .ifPresent(hubs -> fields.put("hubs", hubs));
    Optional.ofNullable(shape.degree()).ifPresent(degree -> fields.put("degree", degree));
    Optional.ofNullable(shape.seed()).ifPresent(seed -> fields.put("seed", seed));
    Optional.ofNullable(shape.failures()).ifPresent(failures -> fields.put("failures", failures));
    Optional.ofNullable(shape.minGainPercent())
        .ifPresent(gain -> fields.put("minGainPercent", gain));
    return fields;
  }

  private static String summaryOf(Shape shape) {
    return nameOf(shape)
        + (shape.nearest() ? ", nearest" : "")
        + (shape.order().isEmpty() ? "" : ", in a given order")
        + (shape.hubs().isEmpty() ? "" : ", round " + Refusal.sample(shape.hubs()))
        + (shape.hubCount() == null ? "" : ", hubs " + shape.hubCount())
        + (shape.degree() == null ? "" : ", degree " + shape.degree())
        + (shape.failures() == null ? "" : ", failures " + shape.failures());
  }

  private static String nameOf(Shape shape) {
    return shape.kind().name().toLowerCase(Locale.ROOT);
  }
}
