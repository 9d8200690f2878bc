/** Proved lower bounds, from counting, detours, forests and distances. */
@NullMarked
package dev.reweave.planner.bound;

import org.jspecify.annotations.NullMarked;
