package dev.reweave;

import dev.reweave.supervisor.Supervisor;
import dev.reweave.supervisor.fleet.transport.AgentTransport;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** A supervisor in the test's own JVM. */
public record InProcess(ConfigurableApplicationContext context) implements AutoCloseable {
  public static InProcess supervisor(Path folder, String... settings) {
    return new InProcess(Supervisor.start(arguments(folder, settings)));
  }

  /** One that reaches its agents through the given transport. */
  public static InProcess supervisor(Path folder, AgentTransport agents, String... settings) {
    SpringApplication application = Supervisor.application();
    application.addInitializers(
        (ConfigurableApplicationContext context) ->
            ((GenericApplicationContext) context)
                .registerBean(AgentTransport.class, () -> agents, bean -> bean.setPrimary(true)));
    return new InProcess(application.run(arguments(folder, settings)));
  }

  private static String[] arguments(Path folder, String... settings) {
    return Stream.concat(
            Stream.of(
                "--server.port=0", "--logging.level.root=WARN", "--reweave.data-dir=" + folder),
            Stream.of(settings))
        .toArray(String[]::new);
  }

  /** A connection of the test's own to the SQLite database in a folder. */
  public static JdbcClient databaseIn(Path folder) {
    return JdbcClient.create(
        new DriverManagerDataSource(
            "jdbc:sqlite:" + folder.resolve("reweave.db") + "?busy_timeout=30000"));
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
