package dev.reweave.http.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.http.ProblemJson;
import dev.reweave.http.client.HttpAnswer;
import dev.reweave.refusal.Refusal;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;

/** Sends a refusal from a Spring route or a servlet filter. */
public final class ProblemResponses {
  private ProblemResponses() {}

  public static ResponseEntity<Object> of(Refusal refusal) {
    int status = ProblemJson.statusOf(refusal);
    ProblemDetail body =
        ProblemDetail.forStatusAndDetail(HttpStatusCode.valueOf(status), refusal.detail());
    Map<String, Object> further = ProblemJson.fieldsOf(refusal);
    further.keySet().removeAll(List.of("status", "title", "detail"));
    further.forEach(body::setProperty);
    ResponseEntity.BodyBuilder response =
        ResponseEntity.status(status).contentType(MediaType.APPLICATION_PROBLEM_JSON);
    ProblemJson.headersOf(status).forEach(response::header);
    return response.body(body);
  }

  /** For a filter, where Spring MVC is not there to do it. */
  public static void write(Refusal refusal, HttpServletResponse response) throws IOException {
    HttpAnswer answer = ProblemJson.of(refusal);
    response.setStatus(answer.status());
    response.setHeader("Content-Type", ProblemJson.MEDIA_TYPE);
    ProblemJson.headersOf(answer.status()).forEach(response::setHeader);
    response.getOutputStream().write(answer.body().getBytes(UTF_8));
  }
}
