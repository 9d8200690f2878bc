/**
 * What an overlay allows, as the one value {@code OverlayRules}: limits, reach, barred pairs,
 * policies and round trips.
 */
@NullMarked
package dev.reweave.rules;

import org.jspecify.annotations.NullMarked;
