package dev.reweave.web.limits;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Holds each change's query against the parameters that its route declares. */
public final class UnknownParameters implements HandlerInterceptor {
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
      QueryParameters.requireKnown(query, known);
    }
    return true;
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
}
