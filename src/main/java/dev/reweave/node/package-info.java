/** The agent under Spring Boot, and the folder that every kind of agent runs from. */
@NotForUse
@NullMarked
package dev.reweave.node;

import dev.reweave.annotation.NotForUse;
import org.jspecify.annotations.NullMarked;
