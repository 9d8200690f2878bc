/**
 * Fewer rounds from the same steps. A step truly waits only for the makers of the links that it
 * uses, for the users of the link that it consumes, and for room at the nodes that gain a link.
 */
@NullMarked
package dev.reweave.planner.schedule;

import org.jspecify.annotations.NullMarked;
