/**
 * Measures the round trips to other members. A node learns of them only from its neighbours, and
 * never from the supervisor.
 */
@NullMarked
package dev.reweave.agent.measuring;

import org.jspecify.annotations.NullMarked;
