/** HTTPS that needs no set-up, with a certificate that clients pin. */
@NullMarked
package dev.reweave.supervisor.https;

import org.jspecify.annotations.NullMarked;
