/** A node's settings, and reading them without Spring. */
@NullMarked
package dev.reweave.agent.settings;

import org.jspecify.annotations.NullMarked;
