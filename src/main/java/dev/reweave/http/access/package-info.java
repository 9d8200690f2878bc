/** Who a request comes from, and what it may do. */
@NullMarked
package dev.reweave.http.access;

import org.jspecify.annotations.NullMarked;
