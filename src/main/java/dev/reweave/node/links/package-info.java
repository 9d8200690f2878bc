/** Internal: telling link handlers, the hook among them, of the node's links. */
@NullMarked
package dev.reweave.node.links;

import org.jspecify.annotations.NullMarked;
