/** Keeps a database that has come back from a backup from acting by itself. */
@NullMarked
package dev.reweave.supervisor.restore;

import org.jspecify.annotations.NullMarked;
