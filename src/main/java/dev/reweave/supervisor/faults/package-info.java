/** What each kind of failure means to a client. */
@NullMarked
package dev.reweave.supervisor.faults;

import org.jspecify.annotations.NullMarked;
