/**
 * Internal: which nodes can be linked, where some accept no connection, and how a shape is numbered
 * around them. Planner, protocol and supervisor use it too.
 */
@NullMarked
package dev.reweave.rules;

import org.jspecify.annotations.NullMarked;
