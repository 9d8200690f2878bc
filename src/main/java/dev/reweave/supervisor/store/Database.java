package dev.reweave.supervisor.store;

import static java.util.Objects.requireNonNull;

import dev.reweave.web.ChangeSignal;
import dev.reweave.web.FolderLock;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import tools.jackson.databind.json.JsonMapper;

/** Statements, transactions, and a signal after each commit. */
@Component
public class Database {
  private static final JsonMapper JSON = new JsonMapper();

  private final JdbcClient jdbc;
  private final TransactionTemplate transactions;
  private final ChangeSignal commits = new ChangeSignal();

  /** SQLite has one writer, and its own wait for it is neither prompt nor fair. */
  private final ReentrantLock writer = new ReentrantLock(true);

  private final boolean shared;

  Database(JdbcClient jdbc, TransactionTemplate transactions, Optional<FolderLock> sqliteFolder) {
    shared = sqliteFolder.isEmpty();
    this.jdbc = jdbc;
    this.transactions = transactions;
  }

  public JdbcClient.StatementSpec sql(String sql, @Nullable Object... parameters) {
    JdbcClient.StatementSpec statement = jdbc.sql(sql);
    for (Object parameter : parameters) {
      statement = statement.param(parameter);
    }
    return statement;
  }

  /** Runs work in a transaction, or as part of the one that this thread has open. */
  public <T> T inTransaction(Supplier<T> work) {
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      return work.get();
    }
    T result;
    if (!shared) {
      writer.lock();
    }
    try {
      result = requireNonNull(transactions.execute(status -> work.get()));
    } finally {
      if (!shared) {
        writer.unlock();
      }
    }
    commits.fire();
    return result;
  }

  /** Runs an action if and when this thread's transaction commits. */
  public void afterCommit(Runnable action) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            action.run();
          }
        });
  }

  /** Whether other supervisors may use this database too. Their commits fire no signal here. */
  public boolean isShared() {
    return shared;
  }

  public ChangeSignal commits() {
    return commits;
  }

  public static String toJson(Object value) {
    return JSON.writeValueAsString(value);
  }

  public static <T> @Nullable T readJson(ResultSet row, String column, Class<T> type)
      throws SQLException {
    String json = row.getString(column);
    return json == null ? null : JSON.readValue(json, type);
  }

  public static List<String> readTexts(ResultSet row, String column) throws SQLException {
    return List.of(JSON.readValue(row.getString(column), String[].class));
  }
}
