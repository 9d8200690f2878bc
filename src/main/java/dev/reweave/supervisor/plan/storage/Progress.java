package dev.reweave.supervisor.plan.storage;

import dev.reweave.supervisor.plan.Applied;
import dev.reweave.supervisor.plan.Plan;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How far a plan has got, as its events store it and the API shows it. */
public record Progress(
    int applied,
    @Nullable Integer total,
    @Schema(description = "Exactly which steps are applied.") List<StepRange> appliedRanges) {
  /** The steps from first to last, both included. */
  public record StepRange(int first, int last) {}

  public static Progress of(Plan plan) {
    return new Progress(
        plan.applied().count(),
        plan.figures() == null ? null : Integer.valueOf(plan.length()),
        rangesOf(plan.applied()));
  }

  private static List<StepRange> rangesOf(Applied applied) {
    List<StepRange> ranges = new ArrayList<>();
    if (applied.prefix() > 0) {
      ranges.add(new StepRange(0, applied.prefix() - 1));
    }
    for (int index : applied.ahead()) {
      boolean adjoins = !ranges.isEmpty() && ranges.get(ranges.size() - 1).last() == index - 1;
      ranges.add(new StepRange(adjoins ? ranges.remove(ranges.size() - 1).first() : index, index));
    }
    return ranges;
  }
}
