/** The HTTP routes of plans, and what they ask of a plan. */
@NullMarked
package dev.reweave.supervisor.plan.routes;

import org.jspecify.annotations.NullMarked;
