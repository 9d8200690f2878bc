package dev.reweave.topology;

/** The ways in which a topology or a target can be refused. The API uses the same names. */
public enum ErrorCode {
  MALFORMED_TOPOLOGY,
  INVALID_REQUEST,
  TOO_LARGE,
  UNKNOWN_NODES,
  MISSING_NODES,
  DISCONNECTED,
  DIRECTION_MISMATCH,
  DEGREE_LIMIT,
  NODE_UNAVAILABLE,
  UNLINKABLE,
  NODE_POLICY,
  NOT_ADMITTED,
  LINK_FAILING,
  ROUND_TRIPS_UNKNOWN
}
