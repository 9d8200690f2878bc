/** Plans: asking for them, computing them, their states, steps and events. */
@NullMarked
package dev.reweave.supervisor.plan;

import org.jspecify.annotations.NullMarked;
