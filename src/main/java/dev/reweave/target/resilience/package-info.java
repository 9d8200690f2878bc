/** How many failures a topology survives, and the links that let it survive more. */
@NullMarked
package dev.reweave.target.resilience;

import org.jspecify.annotations.NullMarked;
