/** Tables of round trips as files. */
@NullMarked
package dev.reweave.format.latency;

import org.jspecify.annotations.NullMarked;
