/**
 * The table of all members that each host of a mesh keeps, and the exchange of signed listings by
 * which neighbours fill it. The supervisor has no part in it.
 */
@NullMarked
package dev.reweave.agent.members;

import org.jspecify.annotations.NullMarked;
