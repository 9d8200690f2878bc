/** What a node has seen of the real network, as it reports that. */
@NullMarked
package dev.reweave.protocol.observed;

import org.jspecify.annotations.NullMarked;
