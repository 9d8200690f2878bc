/** Having nodes judge and apply steps. */
@NullMarked
package dev.reweave.supervisor.execution;

import org.jspecify.annotations.NullMarked;
