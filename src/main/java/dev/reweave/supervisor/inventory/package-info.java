/** Internal: what is stored of an overlay, and its deletion. */
@NullMarked
package dev.reweave.supervisor.inventory;

import org.jspecify.annotations.NullMarked;
