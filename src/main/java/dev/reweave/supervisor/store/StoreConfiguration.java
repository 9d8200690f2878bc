package dev.reweave.supervisor.store;

import com.zaxxer.hikari.HikariDataSource;
import dev.reweave.web.FolderLock;
import dev.reweave.web.Secrets;
import dev.reweave.web.TokenFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.condition.ConditionalOnExpression;
import org.springframework.boot.context.properties.ConfigurationProperties;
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
    return new FolderLock(Files.createDirectories(Path.of(folder)));
  }

  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(DataSourceProperties properties, Optional<FolderLock> sqliteFolder)
      throws IOException {
    HikariDataSource source =
        properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
    if (sqliteFolder.isPresent()) {
      keepPrivate(Path.of(source.getJdbcUrl().substring("jdbc:sqlite:".length())));
      source.addDataSourceProperty("journal_mode", "WAL");
      source.addDataSourceProperty("synchronous", "FULL");
      source.addDataSourceProperty("foreign_keys", "true");
      source.addDataSourceProperty("transaction_mode", "IMMEDIATE");
      source.addDataSourceProperty("busy_timeout", "30000");
    } else {
      // A frozen supervisor must lose its row locks, or no other could take its plan over.
      source.setConnectionInitSql(
          "SET idle_in_transaction_session_timeout = '8s'; SET statement_timeout = '50s'");
      source.addDataSourceProperty("socketTimeout", "60");
      source.setConnectionTimeout(3000);
      source.setValidationTimeout(1000);
    }
    return source;
  }

  /**
   * The database holds the supervisor's signing key. SQLite gives its other files the same mode.
   */
  private static void keepPrivate(Path file) throws IOException {
    if (!Files.exists(file)
        && !file.toString().contains("?")
        && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Secrets.writeDurably(file, "");
    }
  }
}
