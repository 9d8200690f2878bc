/** The four primitives, and the verdict of one node from its own links. */
@NullMarked
package dev.reweave.primitive;

import org.jspecify.annotations.NullMarked;
