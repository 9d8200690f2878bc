/**
 * Internal: what a node has seen of the real network, as it reports that. The node's runtime and
 * the supervisor use it too.
 */
@NullMarked
package dev.reweave.protocol.observed;

import org.jspecify.annotations.NullMarked;
