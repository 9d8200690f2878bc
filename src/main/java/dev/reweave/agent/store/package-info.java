/** Internal: the files in which a node keeps its state. */
@NullMarked
package dev.reweave.agent.store;

import org.jspecify.annotations.NullMarked;
