/** The server that keeps topologies, computes plans and drives them. */
@NullMarked
package dev.reweave.supervisor;

import org.jspecify.annotations.NullMarked;
