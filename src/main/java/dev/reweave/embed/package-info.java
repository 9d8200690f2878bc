/**
 * The library: runs a node of an overlay inside a Java program. Start with {@link
 * dev.reweave.embed.EmbeddedNode}.
 */
@NullMarked
package dev.reweave.embed;

import org.jspecify.annotations.NullMarked;
