/** How sealed messages reach agents, behind an interface that tests can simulate. */
@NullMarked
package dev.reweave.supervisor.fleet.transport;

import org.jspecify.annotations.NullMarked;
