package dev.reweave.primitive;

import dev.reweave.annotation.NotForUse;

/** All that a node may know when it judges a step. Without direction, both counts are the same. */
@NotForUse
public interface OwnLinks<N> {
  N self();

  boolean directed();

  int linksTo(N other);

  int linksFrom(N other);

  /** How messages call a node. */
  String nameOf(N node);
}
