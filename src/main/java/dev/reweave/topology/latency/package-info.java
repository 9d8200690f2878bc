/**
 * Internal: round trips between nodes, and the latency that a topology has under them. The file
 * readers, the supervisor and the commands use it too.
 */
@NullMarked
package dev.reweave.topology.latency;

import org.jspecify.annotations.NullMarked;
