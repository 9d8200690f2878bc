package dev.reweave.rules;

/** What working out a target may take. */
public interface Budget {
  int maxLinks();

  /** Is told of so many links before they are drawn, and may throw if there is no room for them. */
  default void reserve(long links) {}

  /**
   * Is called often during a long search, from any thread. It may wait, or throw to end the search.
   */
  default void checkpoint() {}
}
