package dev.reweave.supervisor.plan.workers;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.faults.DatabaseFault;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionException;

/** Decides what a worker's exception means for its plan. */
final class WorkFaults {
  private static final Logger LOG = LoggerFactory.getLogger(WorkFaults.class);

  private WorkFaults() {}

  /** The failure that ends the plan, or none if it should wait and be taken up again. */
  static Optional<Failure> failureOf(Plan plan, Throwable fault) {
    if (fault instanceof DataAccessException || fault instanceof TransactionException) {
      DatabaseFault cause = DatabaseFault.of(fault);
      boolean waits =
          switch (cause.kind()) {
            case OUTAGE -> true;
            // A running plan goes on where it was. Planning would start over, only to fail again.
            case STORAGE -> plan.state() == PlanState.RUNNING;
            case PERMANENT -> false;
          };
      return waits ? Optional.empty() : Optional.of(failureOf(cause.toProblem(), null));
    }
    if (fault instanceof Refusal refusal) {
      return Optional.of(
          failureOf(refusal, refusal.facts().get("node") instanceof String node ? node : null));
    }
    return Optional.of(failureOf(problemOf(plan, fault), null));
  }

  private static Refusal problemOf(Plan plan, Throwable fault) {

    if (fault instanceof OutOfMemoryError) {
      return new Refusal(
          ErrorCode.TOO_LARGE,
          "The heap cannot hold this plan. Give the supervisor more with -Xmx.");
    }
    LOG.error("Plan {} failed", plan.id(), fault);
    return new Refusal(
        ErrorCode.INTERNAL_ERROR, "A fault in the supervisor; its log has more. " + fault);
  }

  private static Failure failureOf(Refusal problem, @Nullable String node) {
    return new Failure(problem.code().name(), String.valueOf(problem.getMessage()), null, node);
  }
}
