/** Where features plug in that learn from what the agents have observed. */
@NullMarked
package dev.reweave.supervisor.fleet.observed;

import org.jspecify.annotations.NullMarked;
