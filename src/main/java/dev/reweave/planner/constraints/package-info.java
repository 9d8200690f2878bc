/** Internal: the one notion of what a plan may do. The supervisor and the commands use it too. */
@NullMarked
package dev.reweave.planner.constraints;

import org.jspecify.annotations.NullMarked;
