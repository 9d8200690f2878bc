package dev.reweave.planner.constraints;

/**
 * The links that a partial plan leaves for later: those still to add, and those still to remove.
 */
public record Deferred(int missing, int excess) {}
