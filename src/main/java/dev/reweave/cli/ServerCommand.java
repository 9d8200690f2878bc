package dev.reweave.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Unmatched;

/** A command that hands its {@code --name=value} arguments to Spring. */
abstract class ServerCommand {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Unmatched private List<String> given = new ArrayList<>();

  String[] settings() {
    for (String argument : given) {
      if (!argument.startsWith("--")) {
        throw new CommandLine.ParameterException(
            requireNonNull(command).commandLine(),
            "'" + argument + "' is not a setting. Write settings as --name=value.");
      }
    }
    return given.toArray(String[]::new);
  }
}
