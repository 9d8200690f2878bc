package dev.reweave.cli;

import dev.reweave.supervisor.restore.RestoredState;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Map;
import java.util.TreeMap;
import org.sqlite.SQLiteConfig;

/** What backup and restore do to a database that no supervisor has open. */
final class SqliteFiles {
  private SqliteFiles() {}

  /**
   * The mark has a supervisor hold the file's intents and plans, however the file is put in place.
   */
  static void markAsRestored(Path database, Map<String, String> secrets) throws SQLException {
    SQLiteConfig settings = new SQLiteConfig();
    // The file is a draft, and must be whole without a log beside it.
    settings.setJournalMode(SQLiteConfig.JournalMode.OFF);
    try (Connection draft = settings.createConnection("jdbc:sqlite:" + database.toUri());
        PreparedStatement mark =
            draft.prepareStatement("INSERT OR IGNORE INTO markers (name) VALUES (?)");
        PreparedStatement keep =
            draft.prepareStatement("INSERT OR REPLACE INTO secrets (name, secret) VALUES (?, ?)")) {
      mark.setString(1, RestoredState.MARKER);
      mark.execute();
      for (Map.Entry<String, String> secret : secrets.entrySet()) {
        keep.setString(1, secret.getKey());
        keep.setString(2, secret.getValue());
        keep.execute();
      }
    }
  }

  static Map<String, String> secretsIn(Path database) throws SQLException {
    Map<String, String> secrets = new TreeMap<>();
    SQLiteConfig settings = new SQLiteConfig();
    // Otherwise closing would delete a log that SQLite cannot read, which may be all that is left.
    settings.setReadOnly(true);
    try (Connection stored = settings.createConnection("jdbc:sqlite:" + database.toUri());
        java.sql.Statement query = stored.createStatement();
        ResultSet rows = query.executeQuery("SELECT name, secret FROM secrets")) {
      while (rows.next()) {
        secrets.put(rows.getString(1), rows.getString(2));
      }
    }
    return secrets;
  }
}
