/**
 * The parts of a running node: its durable state machine, its inbox, and what its operator can do.
 */
@NullMarked
package dev.reweave.agent.runtime;

import org.jspecify.annotations.NullMarked;
