package dev.reweave.primitive;

/** Why a node rejects a step. */
public enum Reason {
  NOT_A_NEIGHBOUR,
  UNKNOWN_REFERENCE,
  WOULD_DISCONNECT,
  NOT_DISTINCT,
  NOT_DIRECTED,
  NOT_INVOLVED,
  LINK_LIMIT,
  LINK_BUSY,
  HOOK_FAILED,
  UNLINKABLE
}
