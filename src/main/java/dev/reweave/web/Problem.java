package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import tools.jackson.databind.json.JsonMapper;

/** Ends a request with an RFC 9457 problem. The detail names the cause and the mend. */
public final class Problem extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final ProblemCode code;
  private final transient Map<String, Object> facts;

  public Problem(ProblemCode code, String detail) {
    this(code, detail, Map.of());
  }

  public Problem(ProblemCode code, String detail, Map<String, Object> facts) {
    super(detail, null, false, false);
    this.code = code;
    this.facts = facts;
  }

  public ProblemCode code() {
    return code;
  }

  public ResponseEntity<Object> toResponse() {
    return toResponse(HttpStatusCode.valueOf(code.status));
  }

  /** Answers from a filter, where Spring MVC is not there to do it. */
  public void writeTo(HttpServletResponse response) throws IOException {
    response.setStatus(code.status);
    toResponse().getHeaders().forEach((name, values) -> response.setHeader(name, values.get(0)));
    response.getOutputStream().write(toJson(HttpStatus.valueOf(code.status)).getBytes(UTF_8));
  }

  /** For an answer that another server passes on. */
  public BoundedHttp.Answer toAnswer() {
    return new BoundedHttp.Answer(code.status, toJson(HttpStatus.valueOf(code.status)));
  }

  String toJson(HttpStatus status) {
    return JsonMapper.shared()
        .writeValueAsString(
            new TreeMap<String, Object>(
                Map.of(
                    "status",
                    status.value(),
                    "title",
                    status.getReasonPhrase(),
                    "code",
                    code.name(),
                    "detail",
                    String.valueOf(getMessage()))));
  }

  ResponseEntity<Object> toResponse(HttpStatusCode status) {
    ProblemDetail body = ProblemDetail.forStatusAndDetail(status, getMessage());
    body.setProperty("code", code.name());
    facts.forEach(body::setProperty);
    ResponseEntity.BodyBuilder response =
        ResponseEntity.status(status).contentType(MediaType.APPLICATION_PROBLEM_JSON);
    if (code == ProblemCode.BUSY || code == ProblemCode.UNAVAILABLE) {
      response.header(HttpHeaders.RETRY_AFTER, "2");
    }
    if (code == ProblemCode.UNAUTHORIZED) {
      response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    }
    return response.body(body);
  }

  /** The problem for an error that the framework or the container raised. */
  static ResponseEntity<Object> forStatus(HttpStatusCode status, String detail) {
    return of(status, detail).toResponse(status);
  }

  static Problem of(HttpStatusCode status, String detail) {
    ProblemCode code =
        Arrays.stream(ProblemCode.values())
            .filter(known -> known.status == status.value() && known.status != 400)
            .findFirst()
            .orElse(
                status.is5xxServerError()
                    ? ProblemCode.INTERNAL_ERROR
                    : ProblemCode.INVALID_REQUEST);
    return new Problem(code, detail);
  }
}
