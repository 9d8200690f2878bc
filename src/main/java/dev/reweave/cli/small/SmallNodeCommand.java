package dev.reweave.cli.small;

import dev.reweave.agent.jetty.NodeServer;
import dev.reweave.agent.settings.PlainSettings;
import dev.reweave.agent.settings.ServerSettings;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.cli.support.CommandWithSettings;
import dev.reweave.cli.support.ExitOnError;
import dev.reweave.host.KnownSettings;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "node",
    description = {
      "Starts one node's agent.",
      "Takes settings, such as --reweave.node.max-links=32."
    })
final class SmallNodeCommand extends CommandWithSettings implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The node's folder.")
  private Path path = Path.of("");

  @Option(
      names = "--check-settings",
      description = "Starts nothing, and exits 0 if this jar can follow the settings.")
  private boolean onlyCheck;

  @Override
  public Integer call() throws IOException, InterruptedException {
    NodeFolder folder = new NodeFolder(path);
    PlainSettings settings =
        PlainSettings.ofProcess(checkedArguments(KnownSettings.OF_AGENTS)).over(folder.settings());
    if (onlyCheck) {
      ServerSettings server = ServerSettings.requireSupported(settings);
      server.serving();
      server.trusting();
      return 0;
    }
    Thread.setDefaultUncaughtExceptionHandler(new ExitOnError());
    LogSetup.follow(settings);
    NodeServer node = NodeServer.start(folder, settings, List.of());
    LoggerFactory.getLogger(NodeServer.class)
        .info("The node {} listens at {}", Records.write(folder.charter().name()), node.localUrl());
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  try {
                    node.close();
                  } catch (IOException failed) {
                    System.err.println("reweave: " + failed.getMessage());
                  }
                }));
    return 0;
  }
}
