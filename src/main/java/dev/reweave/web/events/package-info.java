/** Internal: server-sent events, for any server. */
@NullMarked
package dev.reweave.web.events;

import org.jspecify.annotations.NullMarked;
