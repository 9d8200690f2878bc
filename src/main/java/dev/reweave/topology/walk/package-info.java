/** Distances and spanning forests. Nothing recurses, so a line of a million nodes is no problem. */
@NullMarked
package dev.reweave.topology.walk;

import org.jspecify.annotations.NullMarked;
