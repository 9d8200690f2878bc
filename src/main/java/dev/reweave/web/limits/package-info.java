/** Internal: which bodies and parameters a request may have. */
@NullMarked
package dev.reweave.web.limits;

import org.jspecify.annotations.NullMarked;
