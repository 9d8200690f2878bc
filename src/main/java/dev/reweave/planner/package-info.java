/**
 * The strategies, and the monitor of a running planner. Each algorithm has a package below, and
 * {@code pipeline} runs them.
 */
@NullMarked
package dev.reweave.planner;

import org.jspecify.annotations.NullMarked;
