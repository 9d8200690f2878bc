package dev.reweave.supervisor;

import dev.reweave.host.LimitedLog;
import dev.reweave.http.spring.ProblemResponses;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.faults.DatabaseFault;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessException;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers as problems the faults that only the supervisor has. */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class SupervisorAdvice {
  private final LimitedLog faults = LimitedLog.forFaults(SupervisorAdvice.class);

  @ExceptionHandler({DataAccessException.class, TransactionException.class})
  ResponseEntity<Object> databaseFault(Exception cause) {
    DatabaseFault fault = DatabaseFault.of(cause);
    faults.write("{}", fault.detail());
    return ProblemResponses.of(fault.toProblem());
  }

  @ExceptionHandler(OutOfMemoryError.class)
  ResponseEntity<Object> heapExhausted() {
    return ProblemResponses.of(
        new Refusal(ErrorCode.TOO_LARGE, "The heap cannot hold this. Send less, or raise -Xmx."));
  }
}
