package dev.reweave.supervisor;

import dev.reweave.Docker;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.testcontainers.postgresql.PostgreSQLContainer;

@Tag("docker")
class PostgresJourneysIT extends SupervisorJourneys {
  private PostgreSQLContainer postgres;

  @Override
  List<String> databaseSettings() {
    postgres = Docker.startPostgres();
    return Docker.settingsFor(postgres);
  }

  @AfterAll
  void stopPostgres() {
    Stream.ofNullable(postgres).forEach(PostgreSQLContainer::stop);
  }
}
