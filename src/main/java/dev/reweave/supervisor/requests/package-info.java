/** Keeps slow, stalled and abandoned requests from using up the supervisor's threads. */
@NullMarked
package dev.reweave.supervisor.requests;

import org.jspecify.annotations.NullMarked;
