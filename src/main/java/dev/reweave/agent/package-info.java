/**
 * One running node. {@code Agent} wires its parts in the order in which they start, and a front
 * serves it.
 */
@NullMarked
package dev.reweave.agent;

import org.jspecify.annotations.NullMarked;
