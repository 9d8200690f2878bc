/** A node's folder, and the files in which it keeps its state. */
@NullMarked
package dev.reweave.agent.store;

import org.jspecify.annotations.NullMarked;
