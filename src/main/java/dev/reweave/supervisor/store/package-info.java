/** The database, and how values are laid out in it. */
@NotForUse
@NullMarked
package dev.reweave.supervisor.store;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
