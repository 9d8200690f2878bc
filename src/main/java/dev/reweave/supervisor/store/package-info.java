/** The database, and how values are laid out in it. */
@NullMarked
package dev.reweave.supervisor.store;

import org.jspecify.annotations.NullMarked;
