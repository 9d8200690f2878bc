/** Internal: the parts of the OpenAPI documents that are derived from the code. */
@NullMarked
package dev.reweave.web.openapi;

import org.jspecify.annotations.NullMarked;
