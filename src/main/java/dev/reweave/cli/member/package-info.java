/** The commands that a member's host needs, which both jars have. */
@NullMarked
package dev.reweave.cli.member;

import org.jspecify.annotations.NullMarked;
