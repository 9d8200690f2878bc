/** The server that keeps topologies, computes plans and drives them. */
@NotForUse
@NullMarked
package dev.reweave.supervisor;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
