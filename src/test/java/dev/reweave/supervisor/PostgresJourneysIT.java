package dev.reweave.supervisor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Docker;
import dev.reweave.Graphs;
import dev.reweave.topology.Topology;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;
import org.testcontainers.postgresql.PostgreSQLContainer;

@Tag("docker")
class PostgresJourneysIT extends SupervisorJourneys {
  private PostgreSQLContainer postgres;

  @Override
  List<String> databaseSettings() {
    postgres = Docker.startPostgres();
    return Docker.settingsFor(postgres);
  }

  @Test
  void sessionFrozenInMidResultLosesItsLocks() throws SQLException {
    String overlay = api.create(Graphs.of("a-b"));
    try (Connection frozen = connect("reweave-frozen")) {
      frozen.setAutoCommit(false);
      frozen
          .createStatement()
          .execute(
              "SET idle_in_transaction_session_timeout = '8s'; UPDATE overlays SET revision ="
                  + " revision");
      // Never read, so the server waits to write, which none of its timeouts covers.
      frozen
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyOut("COPY (SELECT repeat('x', 1000) FROM generate_series(1, 1000000)) TO STDOUT");
      assertThat(api.delete("overlays/" + overlay).status()).isEqualTo(204);
      frozen.abort(Runnable::run);
    }
  }

  @Test
  void requestsThatWaitForOneOverlayLeaveThePoolToOthers() throws Exception {
    Topology topology = Graphs.of("a-b b-c");
    String overlay = api.create(topology);
    ExecutorService clients = Executors.newCachedThreadPool();
    try (Connection slow = connect("another program")) {
      slow.setAutoCommit(false);
      slow.createStatement()
          .execute("UPDATE overlays SET revision = revision WHERE name = '" + overlay + "'");
      List<Future<Topology>> reads =
          IntStream.range(0, 24)
              .mapToObj(client -> clients.submit(() -> api.topology(overlay)))
              .toList();
      // Longer than a request waits for a connection.
      Thread.sleep(4000);
      api.create(topology);
      slow.commit();
      for (Future<Topology> read : reads) {
        assertThat(read.get()).isEqualTo(topology);
      }
    } finally {
      clients.shutdown();
    }
  }

  private Connection connect(String application) throws SQLException {
    Connection connection = postgres.createConnection("");
    connection.setClientInfo("ApplicationName", application);
    return connection;
  }

  @AfterAll
  void stopPostgres() {
    Stream.ofNullable(postgres).forEach(PostgreSQLContainer::stop);
  }
}
