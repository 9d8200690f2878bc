/** Internal: how an overlay is doing, in its JSON and in its report of resilience. */
@NullMarked
package dev.reweave.supervisor.overlay.health;

import org.jspecify.annotations.NullMarked;
