/** The overlays that a new database starts with. */
@NullMarked
package dev.reweave.supervisor.demo;

import org.jspecify.annotations.NullMarked;
