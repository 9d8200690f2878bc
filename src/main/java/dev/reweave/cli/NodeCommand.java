package dev.reweave.cli;

import static java.util.Objects.requireNonNull;

import dev.reweave.agent.spring.SpringAgent;
import dev.reweave.cli.support.ExitOnError;
import dev.reweave.host.KnownSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "node",
    description = {
      "Starts one node's agent.",
      "Takes Spring properties, such as --reweave.node.max-links=32."
    })
final class NodeCommand extends ServerCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The node's folder.")
  private @Nullable Path folder;

  @Override
  public Integer call() throws IOException {
    Thread.setDefaultUncaughtExceptionHandler(new ExitOnError());
    SpringAgent.start(requireNonNull(folder), settings(KnownSettings.OF_AGENTS));
    return 0;
  }
}
