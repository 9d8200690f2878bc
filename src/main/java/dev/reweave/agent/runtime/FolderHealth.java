package dev.reweave.agent.runtime;

import dev.reweave.agent.store.NodeFolder;
import dev.reweave.agent.store.StateStore;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.NodeState;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes the node's state, and knows while that cannot be done. */
public final class FolderHealth {
  private static final String GONE =
      "The node's folder has gone. Put it back, or stop the node, have its neighbours evict it, and"
          + " join anew.";

  private final LimitedLog faults = LimitedLog.forFaults(FolderHealth.class);
  private final Path folder;
  private final StateStore store;
  private volatile @Nullable String fault;

  public FolderHealth(Path folder, StateStore store) {
    this.folder = folder;
    this.store = store;
  }

  /** Throws a {@link Refusal} unless the state is on disk. */
  void store(NodeState state) {
    try {
      store.store(state);
      fault = null;
    } catch (IOException failed) {
      note(
          !NodeFolder.exists(folder)
              ? GONE
              : "The node cannot write to its folder: "
                  + Causes.describe(failed)
                  + ". It takes no step until it can.");
    }
    requireUsable();
  }

  /** Notices a folder that has gone while the node was idle, and one that works again. */
  void check(NodeState state) {
    if (!NodeFolder.exists(folder)) {
      note(GONE);
    } else if (fault != null) {
      store(state);
    }
  }

  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  void requireUsable() {
    String cause = fault;
    if (cause != null) {
      throw new Refusal(ErrorCode.UNAVAILABLE, cause);
    }
  }

  private void note(String cause) {
    fault = cause;
    faults.write("{}", cause);
  }
}
