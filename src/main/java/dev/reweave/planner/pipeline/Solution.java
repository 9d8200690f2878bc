package dev.reweave.planner.pipeline;

import dev.reweave.primitive.Steps;
import java.util.List;

/** A plan that has been replayed. */
public record Solution(Steps steps, Figures figures, List<String> warnings) {}
