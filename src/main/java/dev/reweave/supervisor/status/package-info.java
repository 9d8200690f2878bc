/**
 * What is derived from all the other packages: an overlay's health, resilience, inventory and
 * metrics.
 */
@NullMarked
package dev.reweave.supervisor.status;

import org.jspecify.annotations.NullMarked;
