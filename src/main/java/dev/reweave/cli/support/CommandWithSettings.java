package dev.reweave.cli.support;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Unmatched;

/** A command that starts a server, and takes its settings as {@code --name=value}. */
public abstract class CommandWithSettings {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Unmatched private List<String> given = new ArrayList<>();

  protected List<String> checkedArguments() {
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
    return given;
  }
}
