/** Making a node's folder, by founding an overlay or by joining one. */
@NullMarked
package dev.reweave.agent.enrolment;

import org.jspecify.annotations.NullMarked;
