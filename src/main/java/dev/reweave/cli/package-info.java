/** The commands. */
@NullMarked
package dev.reweave.cli;

import org.jspecify.annotations.NullMarked;
