package dev.reweave.topology;

/** A multigraph that can tell how many links lead from one node to another. */
public interface LinkCounts {
  boolean directed();

  /** The links from tail to head; without direction, the links between them. */
  int count(int tail, int head);
}
