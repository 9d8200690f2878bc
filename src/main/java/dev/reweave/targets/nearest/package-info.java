/**
 * The numbering of a shape that keeps the most present links. A fit for each shape finds a first
 * one, and swaps then improve it.
 */
@NullMarked
package dev.reweave.targets.nearest;

import org.jspecify.annotations.NullMarked;
