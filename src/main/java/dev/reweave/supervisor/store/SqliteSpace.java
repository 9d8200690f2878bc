package dev.reweave.supervisor.store;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.sql.Statement;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Keeps SQLite from filling its disk, and gives back the space of what is deleted. The caller is
 * the only writer.
 */
final class SqliteSpace {
  static final int BUSY_MILLIS = 30_000;

  /** What deleting needs in the write-ahead log. */
  private static final long RESERVE_BYTES = 2 << 20;

  /** So many pages move in one transaction, which fits the reserve. */
  private static final int BATCH_PAGES = 256;

  private static final int INCREMENTAL = 2;

  private final JdbcTemplate jdbc;
  private final File file;
  private final long pageBytes;
  private final long mostPages;

  SqliteSpace(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
    file =
        new File(
            requireNonNull(
                jdbc.queryForObject(
                    "SELECT file FROM pragma_database_list WHERE name = 'main'", String.class)));
    pageBytes = pragma("page_size");
    mostPages = pragma("max_page_count");
  }

  /**
   * For the transaction that this thread has open. Each new page is written twice: to the log, and
   * later to the database.
   */
  void limitGrowth() {
    long pages = pragma("page_count");
    long room =
        file.getUsableSpace() - RESERVE_BYTES - Math.max(0, pages * pageBytes - file.length());
    pragma(
        "max_page_count = "
            + (file.exists()
                ? Math.min(mostPages, pages + Math.max(0, room / 2 / pageBytes))
                : mostPages));
  }

  /** Rewrites a database once, if it cannot shrink as it is. */
  void allowShrinking() {
    if (pragma("auto_vacuum") != INCREMENTAL
        && file.getUsableSpace()
            > 2 * (pragma("page_count") - pragma("freelist_count")) * pageBytes) {
      run("PRAGMA auto_vacuum = INCREMENTAL", "VACUUM");
      emptyLog();
    }
  }

  /** Gives back some of the free pages, and tells whether there were any. */
  boolean shrinkSome() {
    if (pragma("freelist_count") < BATCH_PAGES || pragma("auto_vacuum") != INCREMENTAL) {
      return false;
    }
    run("PRAGMA incremental_vacuum(" + BATCH_PAGES + ")", "PRAGMA wal_checkpoint(PASSIVE)");
    return true;
  }

  /**
   * A refused transaction leaves the log as long as it has made it. This does not wait for a long
   * reader, such as a backup.
   */
  void emptyLog() {
    run("PRAGMA busy_timeout = 200", "PRAGMA wal_checkpoint(TRUNCATE)");
  }

  private long pragma(String text) {
    return requireNonNull(jdbc.queryForObject("PRAGMA " + text, Long.class));
  }

  private void run(String... statements) {
    jdbc.execute(
        (ConnectionCallback<Boolean>)
            connection -> {
              try (Statement statement = connection.createStatement()) {
                for (String sql : statements) {
                  // Only this call of the driver's runs a pragma to its end.
                  statement.executeUpdate(sql);
                }
                statement.executeUpdate("PRAGMA busy_timeout = " + BUSY_MILLIS);
              }
              return true;
            });
  }
}
