package dev.reweave.http.spring;

import dev.reweave.http.QueryParameters;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Holds each request's query against the parameters that its route declares. */
public final class UnknownParameters implements HandlerInterceptor {
  /** The attribute that holds a change's query once it has passed. */
  public static final String CHECKED_QUERY = UnknownParameters.class.getName();

  private static final Set<String> CHANGES = Set.of("POST", "PUT", "PATCH", "DELETE");

  @Override
  public boolean preHandle(
      HttpServletRequest request, HttpServletResponse response, Object handler) {
    String query = request.getQueryString();
    if (query != null
        && request.getDispatcherType() == DispatcherType.REQUEST
        && handler instanceof HandlerMethod route) {
      Map<String, Class<?>> types = new TreeMap<>();
      Stream.of(route.getMethodParameters()).forEach(parameter -> types.putAll(typesOf(parameter)));
      QueryParameters given = QueryParameters.of(query);
      if (CHANGES.contains(request.getMethod())) {
        given.requireKnown(List.copyOf(types.keySet()));
        request.setAttribute(CHECKED_QUERY, query);
      }
      types.values().removeIf(List.class::equals);
      types.keySet().forEach(given::single);
    }
    return true;
  }

  private static Map<String, Class<?>> typesOf(MethodParameter parameter) {
    Class<?> type = parameter.getParameterType();
    if (type.isAnnotationPresent(ParameterObject.class)) {
      return Stream.of(type.getRecordComponents())
          .collect(Collectors.toMap(RecordComponent::getName, RecordComponent::getType));
    }
    return parameter.hasParameterAnnotation(RequestParam.class)
        ? Map.of(parameter.getParameter().getName(), type)
        : Map.of();
  }
}
