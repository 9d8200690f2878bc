package dev.reweave.supervisor.plan.routes;

import java.util.Set;
import org.springdoc.core.customizers.OperationCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Has the OpenAPI document show the main job first, and set its rare parameters apart. */
@Configuration(proxyBeanMethods = false)
class MainJob {
  private static final Set<String> OPERATIONS = Set.of("createPlan", "getPlan");
  private static final Set<String> COMMON =
      Set.of("name", "id", "strategy", "maxDegree", "execute", "stepsPerSecond");

  @Bean
  OperationCustomizer mainJobFirst() {
    return (operation, handler) -> {
      if (OPERATIONS.contains(handler.getMethod().getName())) {
        operation.addTagsItem("Start here");
        operation.getParameters().stream()
            .filter(parameter -> !COMMON.contains(parameter.getName()))
            .forEach(
                parameter ->
                    parameter.setDescription("**Advanced.** " + parameter.getDescription()));
      }
      return operation;
    };
  }
}
