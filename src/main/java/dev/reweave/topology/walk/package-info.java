/**
 * Internal: what the targets that start from the present need of a graph. All of it ignores
 * direction and parallel links, and none of it recurses, so that a line of a million nodes
 * overflows no stack.
 */
@NullMarked
package dev.reweave.topology.walk;

import org.jspecify.annotations.NullMarked;
