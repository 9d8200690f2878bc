/** Internal: marks what is public only so that Reweave's own packages can reach it. */
@NullMarked
package dev.reweave.annotation;

import org.jspecify.annotations.NullMarked;
