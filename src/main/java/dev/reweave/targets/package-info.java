/**
 * What a user may ask for: a topology, a change, a shape or a drain, and the topology that each
 * means.
 */
@NullMarked
package dev.reweave.targets;

import org.jspecify.annotations.NullMarked;
