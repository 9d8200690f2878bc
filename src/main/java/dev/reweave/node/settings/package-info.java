/** Internal: a node's settings, and reading them without Spring. */
@NullMarked
package dev.reweave.node.settings;

import org.jspecify.annotations.NullMarked;
