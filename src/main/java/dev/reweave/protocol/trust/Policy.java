package dev.reweave.protocol.trust;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The links that a node's operator wants to keep (rule V6).
 *
 * @param keep the names of the neighbours to which the last link must stay
 * @param transit whether it forwards for others, as every node of release 0.1.0 does, which leaves
 *     this out
 */
public record Policy(List<String> keep, int minNeighbours, @Nullable Boolean transit) {
  public static final Policy NONE = new Policy(List.of(), 0);
  private static final int MOST_KEPT = 256;
  private static final int MOST_NAME_UNITS = 512;

  public Policy(List<String> keep, int minNeighbours) {
    this(keep, minNeighbours, true);
  }

  public Policy {
    transit = transit == null || transit;
    keep = keep.stream().distinct().sorted().toList();
    if (keep.size() > MOST_KEPT
        || keep.stream().anyMatch(name -> name.length() > MOST_NAME_UNITS)) {
      throw new IllegalArgumentException("keep must list at most " + MOST_KEPT + " names of nodes");
    }
    if (minNeighbours < 0) {
      throw new IllegalArgumentException("min-neighbours must be 0 or more");
    }
  }

  public boolean protectsLinks() {
    return !keep.isEmpty() || minNeighbours > 0;
  }

  /** It still forwards no more than before. */
  public Policy waived() {
    return new Policy(List.of(), 0, transit);
  }
}
