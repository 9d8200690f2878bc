/** Who works on which plan, under a lease, and the worker that computes plans. */
@NullMarked
package dev.reweave.supervisor.plan.workers;

import org.jspecify.annotations.NullMarked;
