/** The one notion of what a plan may do. */
@NullMarked
package dev.reweave.planner.constraints;

import org.jspecify.annotations.NullMarked;
