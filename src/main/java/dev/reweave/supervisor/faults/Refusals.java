package dev.reweave.supervisor.faults;

import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Refusal;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;

/** The one mapping from the core's refusals to the API's problems. */
public final class Refusals {
  private Refusals() {}

  public static Problem toProblem(Refusal refusal) {
    return new Problem(codeOf(refusal.code()), refusal.detail(), refusal.facts());
  }

  private static ProblemCode codeOf(ErrorCode code) {
    return switch (code) {
      case MALFORMED_TOPOLOGY -> ProblemCode.MALFORMED_TOPOLOGY;
      case INVALID_REQUEST -> ProblemCode.INVALID_REQUEST;
      case TOO_LARGE -> ProblemCode.TOO_LARGE;
      case UNKNOWN_NODES -> ProblemCode.UNKNOWN_NODES;
      case MISSING_NODES -> ProblemCode.MISSING_NODES;
      case DISCONNECTED -> ProblemCode.DISCONNECTED;
      case DIRECTION_MISMATCH -> ProblemCode.DIRECTION_MISMATCH;
      case NODE_UNAVAILABLE -> ProblemCode.NODE_UNAVAILABLE;
      case NODE_POLICY -> ProblemCode.NODE_POLICY;
      case NOT_ADMITTED -> ProblemCode.NOT_ADMITTED;
      case LINK_FAILING -> ProblemCode.LINK_FAILING;
      case ROUND_TRIPS_UNKNOWN -> ProblemCode.ROUND_TRIPS_UNKNOWN;
      case UNLINKABLE -> ProblemCode.UNLINKABLE;
      case DEGREE_LIMIT -> ProblemCode.DEGREE_LIMIT;
    };
  }
}
