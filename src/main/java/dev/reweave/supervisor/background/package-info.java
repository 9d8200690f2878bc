/** Runs the supervisor's periodic work for each overlay. */
@NullMarked
package dev.reweave.supervisor.background;

import org.jspecify.annotations.NullMarked;
