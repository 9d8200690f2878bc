/** The agent under Spring Boot, and the folder that every kind of agent runs from. */
@NullMarked
package dev.reweave.agent;

import org.jspecify.annotations.NullMarked;
