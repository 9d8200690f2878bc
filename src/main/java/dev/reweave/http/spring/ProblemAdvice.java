package dev.reweave.http.spring;

import dev.reweave.http.JsonFaults;
import dev.reweave.http.ProblemJson;
import dev.reweave.refusal.Refusal;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.method.annotation.HandlerMethodValidationException;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Answers every exception of a route as a problem with a code and a detail in the user's terms. */
@RestControllerAdvice
class ProblemAdvice extends ResponseEntityExceptionHandler {
  @ExceptionHandler
  ResponseEntity<Object> refusal(Refusal refusal) {
    return ProblemResponses.of(refusal);
  }

  @Override
  protected @Nullable ResponseEntity<Object> handleExceptionInternal(
      Exception fault,
      @Nullable Object body,
      HttpHeaders headers,
      HttpStatusCode status,
      WebRequest request) {
    if (super.handleExceptionInternal(fault, body, headers, status, request) == null) {
      return null;
    }
    ResponseEntity<Object> answer =
        ProblemResponses.of(ProblemJson.ofStatus(status.value(), detailOf(fault)));
    return ResponseEntity.status(status)
        .headers(headers)
        .headers(answer.getHeaders())
        .body(answer.getBody());
  }

  private static String detailOf(Exception fault) {
    if (fault instanceof TypeMismatchException mismatch) {
      return "'"
          + mismatch.getValue()
          + "' is not a valid "
          + mismatch.getPropertyName()
          + ". "
          + JsonFaults.expectation(mismatch.getRequiredType());
    }
    if (fault instanceof BindException invalid) {
      return invalid.getFieldErrors().stream()
          .map(ProblemAdvice::detailOfField)
          .collect(Collectors.joining(" "));
    }
    if (fault instanceof HandlerMethodValidationException invalid) {
      return invalid.getParameterValidationResults().stream()
          .map(
              result ->
                  "'"
                      + result.getMethodParameter().getParameterName()
                      + "' "
                      + result.getResolvableErrors().get(0).getDefaultMessage()
                      + ".")
          .collect(Collectors.joining(" "));
    }
    if (fault instanceof HttpMessageNotReadableException unreadable) {
      return detailOfBody(unreadable.getMostSpecificCause());
    }
    if (fault instanceof NoResourceFoundException absent) {
      return "There is no route /" + absent.getResourcePath() + ". See /swagger-ui.html.";
    }
    return String.valueOf(fault.getMessage());
  }

  private static String detailOfField(FieldError error) {
    if (error.contains(TypeMismatchException.class)) {
      return "'"
          + error.getRejectedValue()
          + "' is not a valid "
          + error.getField()
          + ". "
          + JsonFaults.expectation(error.unwrap(TypeMismatchException.class).getRequiredType());
    }
    return "'" + error.getField() + "' " + error.getDefaultMessage() + ".";
  }

  private static String detailOfBody(Throwable cause) {
    return cause instanceof HttpMessageNotReadableException
        ? "This route needs a JSON body."
        : JsonFaults.describe(cause);
  }
}
