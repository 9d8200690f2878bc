package dev.reweave.web;

import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Locale;
import org.apache.catalina.Globals;

/** Tells whether a reverse proxy has passed a request on. */
final class Proxies {
  private Proxies() {}

  /** The request as it arrived, before any filter took a proxy's word for it. */
  static HttpServletRequest asReceived(HttpServletRequest request) {
    return request instanceof ServletRequestWrapper wrapper
            && wrapper.getRequest() instanceof HttpServletRequest inner
        ? asReceived(inner)
        : request;
  }

  static boolean isProxied(HttpServletRequest request) {
    // Tomcat's own support for proxies removes the headers, and leaves this attribute.
    return request.getAttribute(Globals.REQUEST_FORWARDED_ATTRIBUTE) != null
        || Collections.list(asReceived(request).getHeaderNames()).stream()
            .map(name -> name.toLowerCase(Locale.ROOT))
            .anyMatch(
                name ->
                    name.equals("forwarded")
                        || name.equals("x-real-ip")
                        || name.startsWith("x-forwarded-"));
  }
}
