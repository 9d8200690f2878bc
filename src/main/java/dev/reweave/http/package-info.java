/** What both servers share: problem details, event streams, OpenAPI conventions and limits. */
@NullMarked
package dev.reweave.http;

import org.jspecify.annotations.NullMarked;
