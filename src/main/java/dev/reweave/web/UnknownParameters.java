package dev.reweave.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reweave.host.Spelling;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.RecordComponent;
import java.net.URLDecoder;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/**
 * Refuses a change whose query has a parameter that its route does not take. Ignoring one such as
 * dryRun would do what the user did not ask for.
 */
final class UnknownParameters implements HandlerInterceptor {
  private static final Set<String> CHANGES = Set.of("POST", "PUT", "DELETE");

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    String query = request.getQueryString();
    if (query != null
        && request.getDispatcherType() == DispatcherType.REQUEST
        && CHANGES.contains(request.getMethod())
        && handler instanceof HandlerMethod route) {
      List<String> known =
          Stream.of(route.getMethodParameters())
              .flatMap(UnknownParameters::namesOf)
              .sorted()
              .toList();
      for (String pair : query.split("&", -1)) {
        if (!pair.isEmpty()) {
          requireKnown(decoded(pair.split("=", 2)[0]), known);
        }
      }
    }
    return true;
  }

  private static void requireKnown(String name, List<String> known) {
    if (!known.contains(name)) {
      throw new Problem(
          ProblemCode.INVALID_REQUEST,
          "This route has no parameter '"
              + name
              + "', so nothing was done. "
              + Spelling.nearest(name, known)
                  .map(
                      nearest ->
                          "The nearest is '"
                              + nearest
                              + "'; it takes "
                              + String.join(", ", known)
                              + ".")
                  .orElse("It takes none."));
    }
  }

  private static Stream<String> namesOf(MethodParameter parameter) {
    Class<?> type = parameter.getParameterType();
    if (type.isAnnotationPresent(ParameterObject.class)) {
      return Stream.of(type.getRecordComponents()).map(RecordComponent::getName);
    }
    return parameter.hasParameterAnnotation(RequestParam.class)
        ? Stream.of(parameter.getParameter().getName())
        : Stream.empty();
  }

  private static String decoded(String name) {
    try {
      return URLDecoder.decode(name, UTF_8);
    } catch (IllegalArgumentException notEncoded) {
      return name;
    }
  }
}
