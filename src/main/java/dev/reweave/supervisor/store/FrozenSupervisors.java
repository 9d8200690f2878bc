package dev.reweave.supervisor.store;

import com.zaxxer.hikari.HikariDataSource;
import dev.reweave.host.LimitedLog;
import dev.reweave.supervisor.faults.DatabaseFault;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Ends the PostgreSQL sessions of another supervisor that hold up this one while they wait for
 * their client. The server's own timeouts miss a client that froze in the middle of a statement or
 * of its result.
 */
@Component
@ConditionalOnExpression("environment['spring.datasource.url'].startsWith('jdbc:postgresql:')")
class FrozenSupervisors implements AutoCloseable {
  static final String NAME_PREFIX = "reweave-";

  /**
   * As long as a lease takes to lapse. A shorter wait would cut off large but healthy transfers.
   */
  private static final String END_SESSIONS =
      """
      SELECT pg_terminate_backend(frozen.pid) FROM pg_stat_activity frozen
      WHERE frozen.datname = current_database() AND frozen.usename = current_user
        AND frozen.application_name LIKE ? AND frozen.application_name <> current_setting('application_name')
        AND frozen.wait_event_type = 'Client' AND frozen.state_change < now() - interval '8 seconds'
        AND frozen.xact_start IS NOT NULL
        AND EXISTS (SELECT 1 FROM pg_stat_activity own
          WHERE own.application_name = current_setting('application_name')
            AND own.wait_event_type = 'Lock' AND frozen.pid = ANY (pg_blocking_pids(own.pid)))
      """;

  private final LimitedLog log = LimitedLog.forFaults(FrozenSupervisors.class);

  /** The main pool may be full of the very sessions that wait. */
  private final HikariDataSource connection = new HikariDataSource();

  FrozenSupervisors(HikariDataSource pool) {
    pool.copyStateTo(connection);
    connection.setPoolName("frozen-supervisors");
    connection.setMinimumIdle(1);
    connection.setMaximumPoolSize(1);
  }

  @Scheduled(fixedDelay = 2000)
  void endTheirSessions() {
    try {
      int ended =
          JdbcClient.create(connection)
              .sql(END_SESSIONS)
              .param(NAME_PREFIX + "%")
              .query(Boolean.class)
              .list()
              .size();
      if (ended > 0) {
        log.write("Ended {} database sessions of a frozen supervisor, which held locks", ended);
      }
    } catch (DataAccessException failed) {
      log.write("Cannot look for frozen supervisors: {}", DatabaseFault.of(failed).detail());
    }
  }

  @Override
  public void close() {
    connection.close();
  }
}
