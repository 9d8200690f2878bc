/**
 * Where features plug into planning. A {@code ConditionSource} restricts what targets and steps may
 * do, and a {@code PlanGate} decides whether a plan may start.
 */
@NullMarked
package dev.reweave.supervisor.plan.conditions;

import org.jspecify.annotations.NullMarked;
