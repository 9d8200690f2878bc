package dev.reweave.supervisor.store;

import dev.reweave.web.Secrets;
import org.springframework.stereotype.Component;

/** Secrets that every supervisor on this database shares. */
@Component
public class StoredSecrets {
  private final Database database;

  StoredSecrets(Database database) {
    this.database = database;
  }

  /** Makes a secret unless there is one, and tells whether it did. */
  public boolean createIfAbsent(String name) {
    return database.inTransaction(
        () ->
            database
                    .sql(
                        "INSERT INTO secrets (name, secret) VALUES (?, ?) ON CONFLICT DO NOTHING",
                        name,
                        Secrets.fresh())
                    .update()
                == 1);
  }

  public String get(String name) {
    return database
        .sql("SELECT secret FROM secrets WHERE name = ?", name)
        .query(String.class)
        .single();
  }

  public void replace(String name) {
    database.inTransaction(
        () ->
            database
                .sql("UPDATE secrets SET secret = ? WHERE name = ?", Secrets.fresh(), name)
                .update());
  }
}
