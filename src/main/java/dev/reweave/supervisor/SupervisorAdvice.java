package dev.reweave.supervisor;

import dev.reweave.supervisor.faults.Refusals;
import dev.reweave.topology.Refusal;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import org.slf4j.LoggerFactory;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.RecoverableDataAccessException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.dao.UncategorizedDataAccessException;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers as problems the faults that only the supervisor has. */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class SupervisorAdvice {
  @ExceptionHandler({
    DataAccessResourceFailureException.class,
    TransientDataAccessException.class,
    RecoverableDataAccessException.class,
    UncategorizedDataAccessException.class,
    TransactionException.class
  })
  ResponseEntity<Object> outage(Exception cause) {
    LoggerFactory.getLogger(SupervisorAdvice.class)
        .warn("The database does not answer: {}", cause.toString());
    return new Problem(
            ProblemCode.UNAVAILABLE,
            "The database does not answer. Try again shortly; the supervisor's log has the cause.")
        .toResponse();
  }

  @ExceptionHandler(OutOfMemoryError.class)
  ResponseEntity<Object> heapExhausted() {
    return new Problem(
            ProblemCode.TOO_LARGE, "The heap cannot hold this. Send less, or raise -Xmx.")
        .toResponse();
  }

  @ExceptionHandler
  ResponseEntity<Object> refusal(Refusal refusal) {
    return Refusals.toProblem(refusal).toResponse();
  }
}
