package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.ParameterNames;
import dev.reweave.web.errors.RequestFault;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Ends a request with an RFC 9457 problem. The detail names the cause and the remedy. */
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
    ProblemDetail body =
        ProblemDetail.forStatusAndDetail(HttpStatusCode.valueOf(code.status()), getMessage());
    body.setProperty("code", code.name());
    facts.forEach(body::setProperty);
    List<String> parameters = ParameterNames.in(String.valueOf(getMessage()));
    if (!parameters.isEmpty()) {
      body.setProperty("parameters", parameters);
    }
    ResponseEntity.BodyBuilder response =
        ResponseEntity.status(code.status()).contentType(MediaType.APPLICATION_PROBLEM_JSON);
    RequestFault.headersOf(code.status()).forEach(response::header);
    return response.body(body);
  }

  /** Answers from a filter, where Spring MVC is not there to do it. */
  public void writeTo(HttpServletResponse response) throws IOException {
    response.setStatus(code.status());
    toResponse().getHeaders().forEach((name, values) -> response.setHeader(name, values.get(0)));
    response.getOutputStream().write(toAnswer().body().getBytes(UTF_8));
  }

  /** For an answer that another server passes on. */
  public BoundedHttp.Answer toAnswer() {
    return new RequestFault(code, String.valueOf(getMessage())).toAnswer();
  }
}
