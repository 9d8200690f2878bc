package dev.reweave.planner;

/** How a plan is searched for. */
public enum Strategy {
  BEST,
  PAPER,
  EXACT,
  LIVE
}
