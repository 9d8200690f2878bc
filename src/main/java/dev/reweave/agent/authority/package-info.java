/**
 * What passes between a node's operator and the authorities. Identities and signatures are single
 * lines, which can be read, mailed and pasted into a shell.
 */
@NullMarked
package dev.reweave.agent.authority;

import org.jspecify.annotations.NullMarked;
