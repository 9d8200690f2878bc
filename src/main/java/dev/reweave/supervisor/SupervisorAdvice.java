package dev.reweave.supervisor;

import dev.reweave.topology.Refusal;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Answers as problems the faults that only the supervisor has. */
@RestControllerAdvice
@Order(Ordered.HIGHEST_PRECEDENCE)
class SupervisorAdvice {
  @ExceptionHandler
  ResponseEntity<Object> refusal(Refusal refusal) {
    return new Problem(
            ProblemCode.valueOf(refusal.code().name()), refusal.detail(), refusal.facts())
        .toResponse();
  }
}
