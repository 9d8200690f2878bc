package dev.reweave;

import dev.reweave.supervisor.Supervisor;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;

/** A supervisor in the test's own JVM. */
public record InProcess(ConfigurableApplicationContext context) implements AutoCloseable {
  public static InProcess supervisor(Path folder, String... settings) {
    return new InProcess(
        Supervisor.start(
            Stream.concat(
                    Stream.of(
                        "--server.port=0",
                        "--logging.level.root=WARN",
                        "--reweave.data-dir=" + folder),
                    Stream.of(settings))
                .toArray(String[]::new)));
  }

  public int port() {
    return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }

  public Api api() {
    return new Api("http://127.0.0.1:" + port());
  }

  @Override
  public void close() {
    context.close();
  }
}
