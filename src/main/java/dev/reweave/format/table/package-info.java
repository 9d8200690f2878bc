/** The one reader of tables. It accepts four layouts, and refuses all else. */
@NullMarked
package dev.reweave.format.table;

import org.jspecify.annotations.NullMarked;
