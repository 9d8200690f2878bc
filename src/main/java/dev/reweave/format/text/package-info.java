/** What every reader needs: its options and limits, its text, and the refusals that name a line. */
@NullMarked
package dev.reweave.format.text;

import org.jspecify.annotations.NullMarked;
