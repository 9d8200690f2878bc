/** The agent under Spring Boot, and the folder that every kind of agent runs from. */
@NullMarked
package dev.reweave.node;

import org.jspecify.annotations.NullMarked;
