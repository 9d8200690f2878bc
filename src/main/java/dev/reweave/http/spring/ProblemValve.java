package dev.reweave.http.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Redaction;
import dev.reweave.http.ProblemJson;
import java.io.IOException;
import java.io.Writer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/** Answers as a problem the requests that Tomcat refuses before any filter sees them. */
final class ProblemValve extends ErrorReportValve {
  @Override
  protected void report(Request request, Response response, @Nullable Throwable fault) {
    HttpStatus status = HttpStatus.resolve(response.getStatus());
    if (status == null
        || !status.isError()
        || response.getContentWritten() > 0
        || !response.setErrorReported()) {
      return;
    }
    try {
      response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
      response.setCharacterEncoding(UTF_8);
      Writer body = response.getReporter();
      if (body != null) {
        body.write(
            ProblemJson.of(ProblemJson.ofStatus(status.value(), detailOf(status, fault))).body());
        response.finishResponse();
      }
    } catch (IOException clientGone) {
      getContainer().getLogger().debug("The client has gone", clientGone);
    }
  }

  private static String detailOf(HttpStatus status, @Nullable Throwable fault) {
    if (status != HttpStatus.BAD_REQUEST) {
      return status.getReasonPhrase() + ". See /swagger-ui.html for the routes.";
    }
    return "This is not a valid HTTP request. "
        + (fault == null
            ? ""
            : LimitedLog.oneLine(Redaction.ofWords(Causes.describe(fault))) + ". ")
        + "In a URL, percent-encode blanks, brackets and signs such as |, which is %7C.";
  }
}
