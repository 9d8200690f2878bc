/** Internal: reads edge lists and matrices, and refuses other text that comes in rows. */
@NullMarked
package dev.reweave.format.table;

import org.jspecify.annotations.NullMarked;
