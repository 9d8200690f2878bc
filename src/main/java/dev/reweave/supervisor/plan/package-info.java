/**
 * Plans, and the changes that they go through. Routes, storage and workers have a sub-package each.
 */
@NullMarked
package dev.reweave.supervisor.plan;

import org.jspecify.annotations.NullMarked;
