/**
 * Plans, and the changes that they go through. Routes, storage and workers have a sub-package each.
 */
@NotForUse
@NullMarked
package dev.reweave.supervisor.plan;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
