package dev.reweave.planner.live;

/**
 * The way along which one link is grown or taken away.
 *
 * @param pointsOn for each hop, whether its link leads from the earlier node to the later
 * @param readyRound from when on all its links are expected to exist
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
record Path(int[] nodes, boolean[] pointsOn, int readyRound, int cost) {
  int hops() {
    return pointsOn.length;
  }
}
