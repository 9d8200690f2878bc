/** Internal: turns bytes into characters, within a limit, and tells numbers from names. */
@NullMarked
package dev.reweave.format.text;

import org.jspecify.annotations.NullMarked;
