/** Internal: telling link handlers, the hook among them, of the node's links. */
@NullMarked
package dev.reweave.agent.links;

import org.jspecify.annotations.NullMarked;
