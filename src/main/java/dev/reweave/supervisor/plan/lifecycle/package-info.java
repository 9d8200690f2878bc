/** The changes of state that a plan goes through, each under its overlay's lock. */
@NullMarked
package dev.reweave.supervisor.plan.lifecycle;

import org.jspecify.annotations.NullMarked;
