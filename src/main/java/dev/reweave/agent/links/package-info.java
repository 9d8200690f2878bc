/** Tells the link drivers, the hook among them, of the node's links, and runs their checks. */
@NullMarked
package dev.reweave.agent.links;

import org.jspecify.annotations.NullMarked;
