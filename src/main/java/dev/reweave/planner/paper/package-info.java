/**
 * Scheideler and Setzer's algorithms. Changed links meet at the roots of a Steiner forest, which
 * bounds the length by a constant times the optimum.
 */
@NullMarked
package dev.reweave.planner.paper;

import org.jspecify.annotations.NullMarked;
