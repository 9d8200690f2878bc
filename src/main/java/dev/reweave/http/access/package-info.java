/** Internal: who a request comes from, what it may do, and the log of what it did. */
@NullMarked
package dev.reweave.http.access;

import org.jspecify.annotations.NullMarked;
