/**
 * What a node asks beyond the rules of the primitives. Its operator's policy limits which links may
 * go, and a quorum of authorities decides which keys belong. These are plain values; the handlers
 * that act on them are in the package above.
 */
@NullMarked
package dev.reweave.protocol.trust;

import org.jspecify.annotations.NullMarked;
