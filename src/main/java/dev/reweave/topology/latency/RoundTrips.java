package dev.reweave.topology.latency;

/** The direct round trips between an overlay's nodes, which are given by id. */
public interface RoundTrips {
  RoundTrips NONE = (one, other) -> Double.NaN;

  /** In milliseconds, and NaN if it is unknown. */
  double between(int one, int other);

  default boolean knows(int one, int other) {
    return !Double.isNaN(between(one, other));
  }

  /** The same for some nodes, numbered by their position here. */
  default RoundTrips among(int[] nodes) {
    return equals(NONE) ? NONE : (one, other) -> between(nodes[one], nodes[other]);
  }

  /** With the values of a fallback where these are unknown. */
  default RoundTrips or(RoundTrips fallback) {
    if (equals(NONE) || fallback.equals(NONE)) {
      return equals(NONE) ? fallback : this;
    }
    return (one, other) -> {
      double own = between(one, other);
      return Double.isNaN(own) ? fallback.between(one, other) : own;
    };
  }
}
