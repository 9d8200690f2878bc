package dev.reweave.cli.small;

import dev.reweave.cli.member.MemberCommands;
import dev.reweave.cli.support.Commands;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point of reweave-agent.jar. */
@Command(
    name = "reweave",
    description =
        "Runs one member of an overlay. The full jar, reweave.jar, has the other commands.",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Commands.Version.class)
public final class SmallAgent {
  private SmallAgent() {}

  public static void main(String[] arguments) {
    Commands commands =
        new Commands(
            SmallAgent::new,
            List.of(
                new Commands.Group("Run the agent", List.of(SmallNodeCommand.class)),
                MemberCommands.ALL),
            fault -> Optional.empty());
    commands.main(arguments, commands::run);
  }
}
