package dev.reweave.cli;

import dev.reweave.host.KnownSettings;
import dev.reweave.supervisor.Supervisor;
import org.slf4j.LoggerFactory;
import org.springframework.core.env.Environment;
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
    Environment started = Supervisor.start(settings(KnownSettings.OF_SUPERVISORS)).getEnvironment();
    if (started.getProperty("server.address", "").equals("127.0.0.1")
        && !started.containsProperty("server.ssl.bundle")) {
      String url = "http://127.0.0.1:" + started.getProperty("local.server.port");
      LoggerFactory.getLogger(Supervisor.class)
          .info(
              "Open {}/, or run: reweave status{}",
              url,
              url.endsWith(":8080") ? "" : " --supervisor " + url);
    }
  }
}
