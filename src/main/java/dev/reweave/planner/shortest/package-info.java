/**
 * Heuristics for short plans. An excess link slides along the graph until it is a missing one, and
 * what is too dear for that passes through one hub.
 */
@NullMarked
package dev.reweave.planner.shortest;

import org.jspecify.annotations.NullMarked;
