/** Internal: how every fault, wherever it arises, becomes an RFC 9457 problem. */
@NullMarked
package dev.reweave.web.errors;

import org.jspecify.annotations.NullMarked;
