package dev.reweave.rules;

/** The most links of each node: the lower of its own limit and the one for all. */
final class LinkLimits {
  static final LinkLimits NONE = new LinkLimits(Integer.MAX_VALUE, new int[0]);

  final int maxDegree;

  /** A node past the end has none. */
  private final int[] own;

  private LinkLimits(int maxDegree, int[] own) {
    this.maxDegree = maxDegree;
    this.own = own;
  }

  LinkLimits withMaxDegree(int limit) {
    return new LinkLimits(limit, own);
  }

  LinkLimits withOwn(int[] limits) {
    return new LinkLimits(maxDegree, limits);
  }

  int of(int node) {
    return node < own.length ? Math.min(maxDegree, own[node]) : maxDegree;
  }
}
