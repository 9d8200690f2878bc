package dev.reweave.primitive;

/** All that a node may know when it judges a step. Without direction, both counts are the same. */
public interface OwnLinks<N> {
  N self();

  boolean directed();

  int linksTo(N other);

  int linksFrom(N other);

  /** How messages call a node. */
  String nameOf(N node);
}
