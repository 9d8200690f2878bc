/** The routes of a node's operator and applications, which both fronts mount. */
@NullMarked
package dev.reweave.agent.routes;

import org.jspecify.annotations.NullMarked;
