/**
 * Shortens a finished plan by local search. A plan is seen as links that travel, each riding on
 * links that exist at that time. One journey after another is taken out and routed anew, and may
 * take its link from another journey, which is then routed anew in turn.
 */
@NullMarked
package dev.reweave.planner.reroute;

import org.jspecify.annotations.NullMarked;
