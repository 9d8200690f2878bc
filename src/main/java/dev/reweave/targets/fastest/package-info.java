/**
 * The search for the topology with the lowest mean round trip. It starts from any topology that
 * keeps to the limits, and improves it by simulated annealing, with a fixed budget of work so that
 * a result repeats.
 */
@NullMarked
package dev.reweave.targets.fastest;

import org.jspecify.annotations.NullMarked;
