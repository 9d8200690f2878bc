/** Having nodes judge and apply steps. */
@NotForUse
@NullMarked
package dev.reweave.supervisor.execution;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
