/**
 * Source and target in, steps out. It runs the algorithms of a strategy, and verifies and measures
 * their plan.
 */
@NullMarked
package dev.reweave.planner.pipeline;

import org.jspecify.annotations.NullMarked;
