/** Source and target in, steps out, with a proved lower bound on their number. */
@NullMarked
package dev.reweave.planner;

import org.jspecify.annotations.NullMarked;
