/** The immutable multigraph on int ids, and its differences. */
@NullMarked
package dev.reweave.topology;

import org.jspecify.annotations.NullMarked;
