/** Round trips between nodes, and the latency that a topology has under them. */
@NullMarked
package dev.reweave.topology.latency;

import org.jspecify.annotations.NullMarked;
