/** How many failures a topology survives, and the links that let it survive more. */
@NullMarked
package dev.reweave.targets.resilience;

import org.jspecify.annotations.NullMarked;
