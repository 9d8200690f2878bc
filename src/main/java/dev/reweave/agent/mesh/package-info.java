/**
 * The built-in WireGuard mesh. One WireGuard interface encrypts, a VXLAN interface inside it gives
 * each neighbour a link of its own, and Babel in BIRD routes over those.
 */
@NullMarked
package dev.reweave.agent.mesh;

import org.jspecify.annotations.NullMarked;
