package dev.reweave.protocol;

/**
 * A relay with which an outbound-only node has finished, but which may not have finished with it.
 *
 * @param progress the node's own at that time, which tells this parting from an earlier one
 */
record Parting(Contact relay, long progress) {}
