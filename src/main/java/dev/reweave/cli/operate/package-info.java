/**
 * The commands that run an overlay through its supervisor. They know only the public API, so they
 * work against a supervisor on another host.
 */
@NullMarked
package dev.reweave.cli.operate;

import org.jspecify.annotations.NullMarked;
