package dev.reweave.node;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.NodeState;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.stereotype.Component;

/** Writes the node's state, and tells the health check and callers while that cannot be done. */
@Component("folderHealthIndicator")
class FolderHealth implements HealthIndicator {
  private final LimitedLog faults = LimitedLog.forFaults(FolderHealth.class);
  private final NodeFolder folder;
  private volatile @Nullable String fault;

  FolderHealth(NodeFolder folder) {
    this.folder = folder;
  }

  /** Throws a {@link Problem} unless the state is on disk. */
  void store(NodeState state) {
    try {
      folder.store(state);
      fault = null;
    } catch (IOException failed) {
      note(
          hasGone()
              ? goneMessage()
              : "The node cannot write to its folder: "
                  + Causes.describe(failed)
                  + ". It takes no step until it can.");
    }
    requireUsable();
  }

  /** Notices a folder that has gone while the node was idle, and one that works again. */
  void check(NodeState state) {
    if (hasGone()) {
      note(goneMessage());
    } else if (fault != null) {
      store(state);
    }
  }

  void requireUsable() {
    String cause = fault;
    if (cause != null) {
      throw new Problem(ProblemCode.UNAVAILABLE, cause);
    }
  }

  @Override
  public Health health() {
    String cause = fault;
    return Health.status(cause == null ? Status.UP : new Status(Status.DOWN.getCode(), cause))
        .build();
  }

  private boolean hasGone() {
    return !NodeFolder.exists(folder.path());
  }

  private static String goneMessage() {
    return "The node's folder has gone. Put it back, or stop the node, have its neighbours evict"
        + " it, and join anew.";
  }

  private void note(String cause) {
    fault = cause;
    faults.write("{}", cause);
  }
}
