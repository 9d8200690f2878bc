/** What both servers share: problem details, event streams, OpenAPI conventions and limits. */
@NotForUse
@NullMarked
package dev.reweave.web;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
