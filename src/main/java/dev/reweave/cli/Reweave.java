package dev.reweave.cli;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.cli.operate.ApplyCommand;
import dev.reweave.cli.operate.DeleteCommand;
import dev.reweave.cli.operate.DiffCommand;
import dev.reweave.cli.operate.DrainCommand;
import dev.reweave.cli.operate.ExportCommand;
import dev.reweave.cli.operate.ImportCommand;
import dev.reweave.cli.operate.IntentCommand;
import dev.reweave.cli.operate.PlansCommand;
import dev.reweave.cli.operate.StatusCommand;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The jar's entry point. With no command, it starts the supervisor. */
@Command(
    name = "reweave",
    description =
        "Rewires a live overlay network without trusting the machine that directs the change.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Reweave.Version.class)
public final class Reweave {
  /** In the order of the help. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          SupervisorCommand.class,
          StatusCommand.class,
          DiffCommand.class,
          ApplyCommand.class,
          DrainCommand.class,
          PlansCommand.class,
          IntentCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          DeleteCommand.class,
          PlanCommand.class,
          InitCommand.class,
          NodeCommand.class,
          FoundCommand.class,
          InviteCommand.class,
          JoinCommand.class,
          LeaveCommand.class,
          EvictCommand.class,
          AuthorityCommand.class,
          IdentityCommand.class,
          PresentCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          CompletionCommand.class);

  private Reweave() {}

  public static void main(String[] arguments) {
    int status;
    try {
      status = run(arguments);
    } catch (OutOfMemoryError exhausted) {
      // Picocli hands only exceptions to its handler.
      status =
          Failures.report(exhausted, new PrintWriter(System.err, true, Charset.defaultCharset()));
    }
    // A server's command returns once it is up, and its threads keep the process alive.
    if (status != 0) {
      System.exit(status);
    }
  }

  static int run(String... typed) {
    String[] arguments = withCommandFirst(typed);
    boolean bare =
        arguments.length == 0
            || (arguments[0].startsWith("--")
                && !Set.of("--help", "--version").contains(arguments[0]));
    String[] words =
        bare
            ? Stream.concat(Stream.of("supervisor"), Stream.of(arguments)).toArray(String[]::new)
            : arguments;
    return commandLineFor(words[0]).execute(words);
  }

  /** Lets the flags that all operator's commands share stand before the command too. */
  private static String[] withCommandFirst(String[] words) {
    int flags = 0;
    while (flags < words.length && words[flags].matches("--json|--supervisor(=.*)?")) {
      flags += words[flags].equals("--supervisor") ? 2 : 1;
    }
    if (flags >= words.length || words[flags].startsWith("-")) {
      return words;
    }
    List<String> reordered = new ArrayList<>(List.of(words));
    Collections.rotate(reordered, -flags);
    return reordered.toArray(String[]::new);
  }

  /**
   * Picocli takes long to read a command's annotations, so it gets only the named one if there is
   * one.
   */
  static CommandLine commandLineFor(String name) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(command -> command.getAnnotation(Command.class).name().equals(name))
            .toList();
    CommandLine line = new CommandLine(new Reweave());
    (named.isEmpty() ? COMMANDS : named).forEach(line::addSubcommand);
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Failures::reportUsage)
        .setExecutionExceptionHandler(
            (fault, command, parsed) -> Failures.report(fault, command.getErr()));
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {
        "reweave "
            + requireNonNullElse(
                Reweave.class.getPackage().getImplementationVersion(), "(from source)")
      };
    }
  }
}
