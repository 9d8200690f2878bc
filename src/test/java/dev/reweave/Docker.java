package dev.reweave;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** What tests tagged "docker" need. They skip without an engine, which fails CI. */
public final class Docker {
  private Docker() {}

  public static void assumeEngine() {
    assumeTrue(DockerClientFactory.instance().isDockerAvailable(), "No Docker engine answers");
  }

  public static PostgreSQLContainer startPostgres() {
    assumeEngine();
    PostgreSQLContainer postgres = new PostgreSQLContainer("postgres:15");
    postgres.start();
    return postgres;
  }

  public static List<String> settingsFor(PostgreSQLContainer postgres) {
    return List.of(
        "--spring.datasource.url=" + postgres.getJdbcUrl(),
        "--spring.datasource.username=" + postgres.getUsername(),
        "--spring.datasource.password=" + postgres.getPassword());
  }
}
