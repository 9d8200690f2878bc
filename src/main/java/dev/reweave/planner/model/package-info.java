/** What every strategy works on, and how its result is measured, chosen and replayed. */
@NullMarked
package dev.reweave.planner.model;

import org.jspecify.annotations.NullMarked;
