/** Internal: tables of round trips as files. The supervisor and the commands use it too. */
@NullMarked
package dev.reweave.format.latency;

import org.jspecify.annotations.NullMarked;
