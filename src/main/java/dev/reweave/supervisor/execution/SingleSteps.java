package dev.reweave.supervisor.execution;

import dev.reweave.primitive.LocalNodes;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Verdict;
import dev.reweave.supervisor.overlay.Overlay;
import java.util.Optional;

/** Puts single steps to the nodes of one kind of overlay. */
interface SingleSteps {
  Verdict validate(Overlay overlay, String node, Step<String> step);

  /** Has the step applied, unless a node rejects it. */
  Optional<LocalNodes.Rejection> apply(Overlay overlay, Step<String> step)
      throws InterruptedException;
}
