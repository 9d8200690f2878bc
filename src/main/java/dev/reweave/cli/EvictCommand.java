package dev.reweave.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "evict",
    description =
        "Has a running node drop a neighbour that is gone for good. Refused if that one answers.")
final class EvictCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FOLDER", description = "The surviving node's folder.")
  private Path folder = Path.of("");

  @Parameters(index = "1", paramLabel = "NEIGHBOUR", description = "The dead node's name.")
  private String neighbour = "";

  @Override
  public Integer call() throws IOException, InterruptedException {
    ServerClient.ofNode(folder).post("/node/v1/membership/evictions", Map.of("node", neighbour));
    System.err.printf(
        "Evicted '%s' here. Each of its other neighbours must do the same.%n", neighbour);
    return 0;
  }
}
