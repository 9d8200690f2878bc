/** The tables of plans. Nothing here decides what happens to a plan. */
@NullMarked
package dev.reweave.supervisor.plan.storage;

import org.jspecify.annotations.NullMarked;
