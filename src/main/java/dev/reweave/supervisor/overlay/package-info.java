/** Overlays and their current topologies. */
@NotForUse
@NullMarked
package dev.reweave.supervisor.overlay;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
