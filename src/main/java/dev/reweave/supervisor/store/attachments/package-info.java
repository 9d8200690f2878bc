/** Large values that belong to an overlay, and are read far more often than written. */
@NullMarked
package dev.reweave.supervisor.store.attachments;

import org.jspecify.annotations.NullMarked;
