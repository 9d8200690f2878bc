package dev.reweave.cli;

import dev.reweave.cli.support.CommandWithSettings;
import dev.reweave.host.KnownSettings;
import java.util.List;
import java.util.stream.Stream;

/** A command that hands its {@code --name=value} arguments to Spring. */
abstract class ServerCommand extends CommandWithSettings {
  /**
   * Each would report a failed start once more, most with a stack trace. The command says it once.
   */
  private static final List<String> FAILURE_LOGGERS =
      List.of(
          "org.springframework.boot.SpringApplication",
          "org.springframework.boot.diagnostics",
          "org.springframework.boot.autoconfigure.logging",
          "org.springframework.boot.web.server.servlet.context.AnnotationConfigServletWebServerApplicationContext",
          "org.springframework.boot.tomcat.servlet.DeferredServletContainerInitializers");

  String[] settings(KnownSettings known) {
    List<String> given = checkedArguments(known);
    Stream<String> quiet =
        given.contains("--debug")
            ? Stream.empty()
            : FAILURE_LOGGERS.stream().map(logger -> "--logging.level." + logger + "=OFF");
    return Stream.concat(given.stream(), quiet).toArray(String[]::new);
  }
}
