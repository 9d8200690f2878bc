/** Internal: one running node, with the logic of each of its routes, for any server to stand on. */
@NullMarked
package dev.reweave.agent.runtime;

import org.jspecify.annotations.NullMarked;
