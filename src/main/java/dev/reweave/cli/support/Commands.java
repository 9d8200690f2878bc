package dev.reweave.cli.support;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.host.NativeText;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/**
 * Runs the commands of one jar.
 *
 * @param root the jar's own command
 * @param all in the order of the help
 * @param explanation says why a command has failed, where the jar knows better than {@link
 *     Failures}
 */
public record Commands(
    Supplier<Object> root, List<Class<?>> all, Function<Throwable, Optional<String>> explanation) {
  /**
   * Ends the process unless the command succeeds. A server's returns once it is up, and its threads
   * live on.
   */
  public void main(String[] arguments, ToIntFunction<String[]> run) {
    int status;
    try {
      status = run.applyAsInt(NativeText.repair(arguments));
    } catch (OutOfMemoryError | IllegalArgumentException failed) {
      // Picocli hands its handler only the exceptions of a command.
      status = Failures.report(failed, explanation);
    }
    if (status != 0) {
      System.exit(status);
    }
  }

  public int run(String... words) {
    return commandLineFor(words.length == 0 ? "" : words[0]).execute(words);
  }

  /**
   * Picocli takes long to read a command's annotations, so it gets only the named one if there is
   * one.
   */
  public CommandLine commandLineFor(String name) {
    List<Class<?>> named =
        all.stream()
            .filter(command -> command.getAnnotation(Command.class).name().equals(name))
            .toList();
    CommandLine line = new CommandLine(root.get());
    (named.isEmpty() ? all : named).forEach(line::addSubcommand);
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Failures::reportUsage)
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> Failures.report(fault, explanation));
  }

  /** For the option --version. */
  public static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "reweave "
            + requireNonNullElse(
                Commands.class.getPackage().getImplementationVersion(), "(from source)")
      };
    }
  }
}
