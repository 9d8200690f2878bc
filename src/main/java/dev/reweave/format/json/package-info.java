/** Reads node-link JSON, its dialects, and the targets that are written in JSON. */
@NullMarked
package dev.reweave.format.json;

import org.jspecify.annotations.NullMarked;
