package dev.reweave.http.spring;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Answers for a route that threw, and logs that at a limited rate, which Tomcat would not. */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
class UnhandledFaults extends OncePerRequestFilter {
  private final LimitedLog faults = LimitedLog.forFaults(UnhandledFaults.class);

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    try {
      chain.doFilter(request, response);
    } catch (ServletException | RuntimeException fault) {
      // An Error is the process's business, and only Tomcat can cut off an answer that has begun.
      if (response.isCommitted() || Causes.find(fault, Error.class).isPresent()) {
        throw fault;
      }
      response.reset();
      ProblemResponses.write(problemOf(request, fault), response);
    }
  }

  private Refusal problemOf(HttpServletRequest request, Exception fault) {
    if (Causes.find(fault, InvalidParameterException.class).isPresent()) {
      return new Refusal(
          ErrorCode.INVALID_REQUEST,
          "The parameters cannot be read: "
              + Causes.describe(fault)
              + ". Percent-encode them as UTF-8.");
    }
    faults.writeWithTrace(fault, "{} {} failed", request.getMethod(), request.getRequestURI());
    return new Refusal(ErrorCode.INTERNAL_ERROR, ErrorCode.INTERNAL_ERROR.meaning());
  }
}
