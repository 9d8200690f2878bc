package dev.reweave.http.spring;

import dev.reweave.http.ProblemJson;
import dev.reweave.refusal.ErrorCode;
import io.swagger.v3.oas.annotations.Hidden;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Answers as a problem the errors that no route handled, once the container has logged them. */
@Hidden
@RestController
class ContainerErrors implements ErrorController {
  @RequestMapping("/error")
  ResponseEntity<Object> error(HttpServletRequest request) {
    HttpStatus status =
        request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
            ? HttpStatus.valueOf(code)
            : HttpStatus.NOT_FOUND;
    return ProblemResponses.of(
        ProblemJson.ofStatus(
            status.value(),
            status.is5xxServerError()
                ? ErrorCode.INTERNAL_ERROR.meaning()
                : status == HttpStatus.REQUEST_TIMEOUT
                    ? "The body has stalled, or arrives at under 1 KiB a second, so nothing was"
                        + " stored. Send it again."
                    : status.getReasonPhrase() + ". See /swagger-ui.html for the routes."));
  }
}
