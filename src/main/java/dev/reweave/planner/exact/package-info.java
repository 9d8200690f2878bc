/** The optimum for tiny overlays, by trying every step in iterative deepening. */
@NullMarked
package dev.reweave.planner.exact;

import org.jspecify.annotations.NullMarked;
