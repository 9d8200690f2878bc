/** What both servers and the commands need of their machine, apart from serving HTTP. */
@NullMarked
package dev.reweave.host;

import org.jspecify.annotations.NullMarked;
