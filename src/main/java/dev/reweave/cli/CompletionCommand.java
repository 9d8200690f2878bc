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
    System.out.print(AutoComplete.bash("reweave", Reweave.COMMANDS.commandLineFor("--help")));
  }
}
