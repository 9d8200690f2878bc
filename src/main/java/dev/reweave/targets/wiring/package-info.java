/**
 * A graph under construction that keeps to the rules, and the searches on it that several shapes
 * share.
 */
@NullMarked
package dev.reweave.targets.wiring;

import org.jspecify.annotations.NullMarked;
