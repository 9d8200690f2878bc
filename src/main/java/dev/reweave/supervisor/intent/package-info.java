/**
 * Keeps overlays in their shapes. {@code IntentDecider} decides, as a pure function of what it sees
 * and remembers; {@code IntentWatch} looks and acts for it.
 */
@NullMarked
package dev.reweave.supervisor.intent;

import org.jspecify.annotations.NullMarked;
