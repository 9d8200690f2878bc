/** The immutable multigraph on int ids, its differences and its shapes. */
@NullMarked
package dev.reweave.topology;

import org.jspecify.annotations.NullMarked;
