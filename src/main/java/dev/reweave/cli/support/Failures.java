package dev.reweave.cli.support;

import dev.reweave.host.Causes;
import dev.reweave.host.Redaction;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;

/** Says why a command failed: the cause and the remedy, without the exceptions around them. */
final class Failures {
  private Failures() {}

  /** Returns the exit status. */
  static int report(Throwable fault, Function<Throwable, Optional<String>> explanation) {
    if (isBug(fault)) {
      fault.printStackTrace();
    }
    System.err.println(
        "reweave: " + Redaction.of(explanation.apply(fault).orElseGet(() -> messageOf(fault))));
    return 1;
  }

  /** The whole help would push the cause off the screen. */
  static int reportUsage(CommandLine.ParameterException wrong, String[] arguments) {
    CommandLine command = wrong.getCommandLine();
    PrintWriter err = command.getErr();
    err.println(
        Redaction.ofWords(
            wrong instanceof CommandLine.UnmatchedArgumentException unmatched
                ? describe(unmatched)
                : String.valueOf(wrong.getMessage())));
    CommandLine.UnmatchedArgumentException.printSuggestions(wrong, err);
    if (!command.getSubcommands().isEmpty()) {
      err.println("The commands are " + String.join(", ", command.getSubcommands().keySet()) + ".");
    }
    err.println("Usage: see '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return command.getCommandSpec().exitCodeOnInvalidInput();
  }

  /** What follows a mistyped word may be a secret, so only that word is named. */
  private static String describe(CommandLine.UnmatchedArgumentException wrong) {
    String first = wrong.getUnmatched().stream().findFirst().orElse("");
    return first.startsWith("-")
        ? "Unknown option: '" + first.split("=", 2)[0] + "'"
        : (wrong.getCommandLine().getSubcommands().isEmpty()
                ? "Unexpected argument: '"
                : "Unknown command: '")
            + first
            + "'";
  }

  private static String messageOf(Throwable fault) {
    return Causes.find(fault, OutOfMemoryError.class)
        .map(exhausted -> "The heap cannot hold this. Give java more with -Xmx.")
        .or(
            () ->
                Causes.find(fault, InvalidPathException.class)
                    .map(
                        unusable ->
                            unusable.getMessage()
                                + ". For a path beyond ASCII, set LC_ALL=C.UTF-8."))
        .or(
            () ->
                Causes.chainOf(fault)
                    .filter(Failures::speaksForItself)
                    .findFirst()
                    .map(Throwable::getMessage))
        .orElseGet(() -> Causes.describe(fault).replaceFirst("\\.?$", "."));
  }

  /** Whether it is a fault in Reweave, for which only the stack trace helps. */
  private static boolean isBug(Throwable fault) {
    return Causes.chainOf(fault)
        .anyMatch(
            cause ->
                cause instanceof NullPointerException
                    || cause instanceof ClassCastException
                    || cause instanceof IndexOutOfBoundsException
                    || cause instanceof LinkageError);
  }

  private static boolean speaksForItself(Throwable fault) {
    return fault.getMessage() != null
        && (fault instanceof Refusal || fault.getClass() == IOException.class);
  }
}
