package dev.reweave.web.errors;

import dev.reweave.web.Problem;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** The answers to errors that Spring or Tomcat has raised, which keep their own status. */
final class FrameworkProblems {
  private FrameworkProblems() {}

  static ResponseEntity<Object> responseTo(HttpStatusCode status, String detail) {
    ResponseEntity<Object> usual =
        new Problem(RequestFault.ofStatus(status.value(), detail).code(), detail).toResponse();
    if (usual.getBody() instanceof ProblemDetail body) {
      body.setStatus(status.value());
    }
    return ResponseEntity.status(status).headers(usual.getHeaders()).body(usual.getBody());
  }
}
