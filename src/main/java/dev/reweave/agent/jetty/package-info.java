/** The front on Jetty, for the small agent and the library. */
@NullMarked
package dev.reweave.agent.jetty;

import org.jspecify.annotations.NullMarked;
