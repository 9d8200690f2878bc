package dev.reweave.protocol;

/**
 * What a node's operator decides.
 *
 * @param patienceTicks how long an actor waits for votes
 */
public record NodeSettings(
    Contact self, boolean directed, String supervisorKey, int maxLinks, int patienceTicks) {}
