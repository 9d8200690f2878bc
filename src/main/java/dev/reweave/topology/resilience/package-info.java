/** Internal: how many failures a topology survives, and the links that let it survive more. */
@NullMarked
package dev.reweave.topology.resilience;

import org.jspecify.annotations.NullMarked;
