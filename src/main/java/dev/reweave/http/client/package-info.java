/** Calling other servers, within limits, and through a proxy where one is set. */
@NullMarked
package dev.reweave.http.client;

import org.jspecify.annotations.NullMarked;
