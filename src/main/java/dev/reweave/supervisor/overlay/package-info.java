/** Overlays and their current topologies. */
@NullMarked
package dev.reweave.supervisor.overlay;

import org.jspecify.annotations.NullMarked;
