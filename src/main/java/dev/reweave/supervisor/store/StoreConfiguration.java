package dev.reweave.supervisor.store;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.SQLExceptionOverride;
import com.zaxxer.hikari.util.DriverDataSource;
import dev.reweave.host.FolderLock;
import dev.reweave.host.PrivateFiles;
import dev.reweave.host.TokenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.flyway.autoconfigure.FlywayConfigurationCustomizer;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Opens the database that the datasource URL names: SQLite, or PostgreSQL. */
@Configuration(proxyBeanMethods = false)
class StoreConfiguration {
  @Bean
  TokenFile tokenFile(@Value("${reweave.data-dir}") String folder) {
    return new TokenFile(Path.of(folder, "token"), "reweave");
  }

  @Bean
  @ConditionalOnExpression("environment['spring.datasource.url'].startsWith('jdbc:sqlite:')")
  FolderLock dataFolder(@Value("${reweave.data-dir}") String folder) throws IOException {
    SqliteLibrary.load(PrivateFiles.makeFolder(Path.of(folder)));
    return new FolderLock(Path.of(folder));
  }

  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(DataSourceProperties properties, Optional<FolderLock> sqliteFolder)
      throws IOException {
    if (!String.valueOf(properties.getUrl()).startsWith("jdbc:")) {
      throw new IOException(
          "spring.datasource.url must be a JDBC URL, such as jdbc:postgresql://host/database.");
    }
    HikariDataSource source =
        properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
    if (sqliteFolder.isPresent()) {
      keepPrivate(source.getJdbcUrl().substring("jdbc:sqlite:".length()));
      source.addDataSourceProperty("journal_mode", "WAL");
      source.addDataSourceProperty("synchronous", "FULL");
      source.addDataSourceProperty("foreign_keys", "true");
      source.setExceptionOverride(new CloseAfterFault());
      source.addDataSourceProperty("busy_timeout", String.valueOf(SqliteSpace.BUSY_MILLIS));
      source.addDataSourceProperty("journal_size_limit", String.valueOf(4 << 20));
    } else {
      // A frozen supervisor must lose its row locks, or no other could take its plan over.
      source.setConnectionInitSql(
          "SET idle_in_transaction_session_timeout = '8s'; SET statement_timeout = '50s'");
      source.addDataSourceProperty("socketTimeout", "60");
      source.addDataSourceProperty(
          "ApplicationName", FrozenSupervisors.NAME_PREFIX + UUID.randomUUID());
      source.setConnectionTimeout(3000);
      source.setValidationTimeout(1000);
    }
    return source;
  }

  /**
   * A server may still be starting, but a file that cannot be opened stays so. On PostgreSQL,
   * Flyway idles in one transaction while it migrates in another, so the pool's timeouts must not
   * apply.
   */
  @Bean
  FlywayConfigurationCustomizer migrations(
      HikariDataSource pool, Optional<FolderLock> sqliteFolder) {
    return flyway -> {
      if (sqliteFolder.isPresent()) {
        flyway.connectRetries(0);
      } else if (pool.equals(flyway.getDataSource())) {
        Properties settings = new Properties();
        settings.putAll(pool.getDataSourceProperties());
        settings.keySet().removeAll(List.of("socketTimeout", "ApplicationName"));
        DriverDataSource patient =
            new DriverDataSource(
                pool.getJdbcUrl(),
                pool.getDriverClassName(),
                settings,
                pool.getUsername(),
                pool.getPassword());
        flyway.dataSource(patient);
        Optional.ofNullable(pool.getSchema())
            .filter(schema -> flyway.getDefaultSchema() == null)
            .ifPresent(flyway::defaultSchema);
      }
    };
  }

  /**
   * The database holds the supervisor's signing key. SQLite gives its other files the same mode.
   */
  private static void keepPrivate(String location) throws IOException {
    if (location.contains("?")) {
      return;
    }
    Path file = Path.of(location);
    if (!Files.isDirectory(file.toAbsolutePath().resolveSibling(""))) {
      throw new IOException(
          "The folder of " + file + " does not exist. Make it, or correct spring.datasource.url.");
    }
    if (!Files.exists(file)) {
      PrivateFiles.create(file);
    } else if (PrivateFiles.isReadableByAll(file)) {
      for (String ending : List.of("", "-wal", "-shm")) {
        if (Files.exists(Path.of(location + ending))) {
          PrivateFiles.makePrivate(Path.of(location + ending));
        }
      }
      LoggerFactory.getLogger(StoreConfiguration.class)
          .warn(
              "Every user could read {}, which holds the supervisor's keys. It is private now.",
              file);
    }
  }

  /**
   * On some errors SQLite rolls back by itself, and its driver does not notice. Such a connection
   * would commit the next transaction statement by statement.
   */
  private static final class CloseAfterFault implements SQLExceptionOverride {
    @java.lang.Override
    public Override adjudicate(SQLException fault) {
      return Override.MUST_EVICT;
    }
  }
}
