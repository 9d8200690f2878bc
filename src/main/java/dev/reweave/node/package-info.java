/** The agent around the protocol's state machine: HTTP, keys and disk. */
@NullMarked
package dev.reweave.node;

import org.jspecify.annotations.NullMarked;
