/** The one exception for what is refused, and its codes. It imports nothing of Reweave. */
@NullMarked
package dev.reweave.refusal;

import org.jspecify.annotations.NullMarked;
