/** Reads GraphML and GEXF. */
@NullMarked
package dev.reweave.format.xml;

import org.jspecify.annotations.NullMarked;
