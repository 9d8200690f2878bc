/**
 * Carrying messages to other nodes, within the memory that the heap allows. An outbound-only node
 * always has a request open at a relay, which answers it with the calls that it has for that node.
 * All is plain HTTP, so it passes any proxy.
 */
@NullMarked
package dev.reweave.agent.transport;

import org.jspecify.annotations.NullMarked;
