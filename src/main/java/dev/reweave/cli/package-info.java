/** The commands. */
@NotForUse
@NullMarked
package dev.reweave.cli;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
