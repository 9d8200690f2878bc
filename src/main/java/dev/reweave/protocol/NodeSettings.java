package dev.reweave.protocol;

import dev.reweave.protocol.trust.Trust;
import java.util.function.UnaryOperator;

/**
 * What a node's operator decides.
 *
 * @param patienceTicks how long an actor waits for votes
 * @param signer {@link Envelopes#signed}
 */
public record NodeSettings(
    Contact self,
    boolean directed,
    String supervisorKey,
    int maxLinks,
    int patienceTicks,
    UnaryOperator<Contact> signer,
    Trust trust) {}
