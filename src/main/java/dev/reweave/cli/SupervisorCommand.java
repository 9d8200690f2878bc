package dev.reweave.cli;

import dev.reweave.supervisor.Supervisor;
import picocli.CommandLine.Command;

@Command(
    name = "supervisor",
    description = {
      "Starts the supervisor, on 127.0.0.1:8080 by default.",
      "Takes Spring properties, such as --server.port=9000 or --reweave.data-dir=DIR."
    })
final class SupervisorCommand extends ServerCommand implements Runnable {

  @Override
  public void run() {
    Supervisor.start(settings());
  }
}
