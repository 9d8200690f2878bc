package dev.reweave.http.spring;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.regex.Pattern;
import org.springframework.web.filter.ForwardedHeaderFilter;

/** Keeps a proxy's host and path prefix in the links that the server makes. */
final class ProxyHeaders extends ForwardedHeaderFilter {
  private static final Pattern PREFIXES =
      Pattern.compile("(?:[\\w/.~:@!$&'()*+=-]++|%\\p{XDigit}{2}|, ?)*+");

  public ProxyHeaders() {
    super(false);
    setUseForwardedPrefix(true);
    setRelativeRedirects(true);
  }

  @Override
  protected void doFilterInternal(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws ServletException, IOException {
    if (Collections.list(request.getHeaders("X-Forwarded-Prefix")).stream()
        .allMatch(PREFIXES.asMatchPredicate())) {
      super.doFilterInternal(request, response, chain);
    } else {
      ProblemResponses.write(
          new Refusal(
              ErrorCode.INVALID_REQUEST,
              "X-Forwarded-Prefix must be a percent-encoded path, such as /reweave."),
          response);
    }
  }
}
