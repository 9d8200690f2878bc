/** Reads the graph languages DOT, GML, DIMACS and Matrix Market. */
@NullMarked
package dev.reweave.format.language;

import org.jspecify.annotations.NullMarked;
