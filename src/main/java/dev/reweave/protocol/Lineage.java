package dev.reweave.protocol;

import org.jspecify.annotations.Nullable;

/**
 * Which contacts this copy of a node's state can have signed. Any other that bears its signature
 * shows that there is a second copy, or that this one is old (rules C4 to C6).
 *
 * @param revision of the present start
 * @param atStart the progress at that start
 * @param progress how often the links have changed
 * @param rival such another contact; while there is one, the node is halted
 */
record Lineage(long revision, long atStart, long progress, @Nullable Contact rival) {
  static final Lineage NEW = new Lineage(0, 0, 0, null);

  /**
   * C6: a start outranks a later copy that got no further than this state, whatever the clock says.
   */
  Lineage restarted(long clock) {
    long highest = Math.max(revision, rival == null ? 0 : rival.revision());
    return new Lineage(Math.max(clock, highest + 1), progress, progress, isBehind() ? rival : null);
  }

  Lineage advanced() {
    return new Lineage(revision, atStart, progress + 1, rival);
  }

  /** Takes note of a contact that this node's key has signed. */
  Lineage shown(Contact own) {
    return includes(own) ? this : new Lineage(revision, atStart, progress, own);
  }

  boolean includes(Contact own) {
    return own.revision() == revision
        ? own.progress() <= progress
        : own.revision() < revision && own.progress() <= atStart;
  }

  /** Why the node is halted, and the way back; or null if it is not. */
  @Nullable String causeOfHalt() {
    if (rival == null) {
      return null;
    }
    return isBehind()
        ? "This node runs from an old copy of its folder, and takes no step: its neighbours"
            + " remember a later state"
            + (rival.address().isEmpty() ? "" : ", at " + rival.address())
            + ". Stop it. If the newest folder is lost, have its neighbours evict it, and join"
            + " anew."
        : "A copy of this node has run"
            + (rival.address().isEmpty() ? "" : " with the address " + rival.address())
            + ", so this one takes no step. Stop both, and start only one.";
  }

  /**
   * An earlier start that got further than this one began is ahead, whatever has happened since.
   */
  private boolean isBehind() {
    return rival != null && (rival.revision() < revision || rival.progress() > progress);
  }
}
