/**
 * Internal: both ends of the connection that an outbound-only node keeps to a relay. The node
 * always has a request open there, and the relay answers it with the calls that it has for the
 * node. All is plain HTTP, so it passes any proxy, and has the bounds of every other call.
 */
@NullMarked
package dev.reweave.node.relay;

import org.jspecify.annotations.NullMarked;
