/**
 * The agents of AGENTS overlays: who they are, reaching them, and correcting the copy from their
 * reports.
 */
@NotForUse
@NullMarked
package dev.reweave.supervisor.agents;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
