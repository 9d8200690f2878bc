/** Internal: the node's routes on Jetty, for the small agent and the library. */
@NullMarked
package dev.reweave.node.http;

import org.jspecify.annotations.NullMarked;
