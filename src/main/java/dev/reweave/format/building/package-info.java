/** What every reader fills with nodes, links and warnings. */
@NullMarked
package dev.reweave.format.building;

import org.jspecify.annotations.NullMarked;
