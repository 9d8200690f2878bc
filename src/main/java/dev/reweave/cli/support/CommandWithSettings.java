package dev.reweave.cli.support;

import static java.util.Objects.requireNonNull;

import dev.reweave.host.KnownSettings;
import dev.reweave.host.Spelling;
import dev.reweave.refusal.Refusal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Unmatched;

/** A command that starts a server, and takes its settings as {@code --name=value}. */
public abstract class CommandWithSettings {
  @CommandLine.Spec private CommandLine.Model.@Nullable CommandSpec command;

  @Unmatched private List<String> given = new ArrayList<>();

  /** No message repeats a value, which may be a token. */
  protected List<String> checkedArguments(KnownSettings known) {
    Set<String> seen = new HashSet<>();
    for (String argument : given) {
      if (!argument.startsWith("--")) {
        throw wrong(
            "Argument "
                + (given.indexOf(argument) + 1)
                + " of the settings is not of the form --name=value.");
      }
      String name = argument.substring(2).split("=", 2)[0];
      for (String flag : List.of("version", "help")) {
        if (Spelling.isNearMiss(name, flag)) {
          throw wrong("There is no option '--" + name + "'. The nearest is --" + flag + ".");
        }
      }
      try {
        known.require(name);
      } catch (Refusal unknown) {
        throw wrong(unknown.detail());
      }
      if (!argument.contains("=") && !name.matches("debug|trace")) {
        throw wrong("--" + name + " needs its value after an equals sign, as in --name=value.");
      }
      if (!seen.add(KnownSettings.relaxed(name))) {
        throw wrong(
            "--"
                + name
                + " is given twice. Give it once, with commas between the elements of a list.");
      }
    }
    return given;
  }

  private CommandLine.ParameterException wrong(String message) {
    return new CommandLine.ParameterException(requireNonNull(command).commandLine(), message);
  }
}
