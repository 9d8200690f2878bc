/**
 * The node as a state machine: a message or a tick in, effects out, and no I/O. Comments cite the
 * numbered rules of docs/protocol.md.
 */
@NullMarked
package dev.reweave.protocol;

import org.jspecify.annotations.NullMarked;
