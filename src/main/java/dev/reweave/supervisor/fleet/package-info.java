/**
 * The agents of AGENTS overlays: who they are, reaching them, and correcting the copy from their
 * reports.
 */
@NullMarked
package dev.reweave.supervisor.fleet;

import org.jspecify.annotations.NullMarked;
