package dev.reweave.planner.live;

/**
 * The choices of one attempt at a half.
 *
 * @param lanes how many skip links of each length run side by side; 0 for none at all
 * @param horizon the rounds that the half is hoped to take
 */
record Recipe(int lanes, double horizon, long seed) {}
