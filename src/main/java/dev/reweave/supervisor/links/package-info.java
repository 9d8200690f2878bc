/** Which links work, which pairs have failed, and which are forbidden. */
@NullMarked
package dev.reweave.supervisor.links;

import org.jspecify.annotations.NullMarked;
