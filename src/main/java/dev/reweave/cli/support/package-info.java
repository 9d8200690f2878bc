/** What commands share, which is calling a server, reading flags and using a terminal. */
@NullMarked
package dev.reweave.cli.support;

import org.jspecify.annotations.NullMarked;
