package dev.reweave.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Unmatched;

/** A command that hands its {@code --name=value} arguments to Spring. */
abstract class ServerCommand {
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

  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Unmatched private List<String> given = new ArrayList<>();

  String[] settings() {
    for (String argument : given) {
      if (!argument.matches("(?s)--(debug|trace|.*[.=].*)")) {
        throw new CommandLine.ParameterException(
            requireNonNull(command).commandLine(),
            "'"
                + argument
                + "' is neither a setting nor one of --help and --version. Write settings as"
                + " --name=value.");
      }
    }
    Stream<String> quiet =
        given.contains("--debug")
            ? Stream.empty()
            : FAILURE_LOGGERS.stream().map(logger -> "--logging.level." + logger + "=OFF");
    return Stream.concat(given.stream(), quiet).toArray(String[]::new);
  }
}
