/** The entry point of reweave-agent.jar, which holds no Spring. */
@NullMarked
package dev.reweave.cli.small;

import org.jspecify.annotations.NullMarked;
