package dev.reweave.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description =
        "Prints a completion script for bash and zsh. Load it with: source <(reweave completion)")
final class CompletionCommand implements Runnable {
  @Override
  public void run() {
    // Picocli offers either names or files for one parameter, and a target may be both.
    String shapes = "compReplyArray \"${TARGET_pos_param_args[@]}\"";
    System.out.print(
        AutoComplete.bash("reweave", Reweave.COMMANDS.commandLineFor("--help"))
            .replace(shapes, shapes + "; compgen -f -- \"${curr_word}\""));
  }
}
