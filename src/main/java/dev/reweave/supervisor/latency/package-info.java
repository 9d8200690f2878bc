/** The round trips that were uploaded or measured, and the latency of an overlay under them. */
@NullMarked
package dev.reweave.supervisor.latency;

import org.jspecify.annotations.NullMarked;
