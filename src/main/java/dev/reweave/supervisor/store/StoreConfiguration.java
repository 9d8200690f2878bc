package dev.reweave.supervisor.store;

import com.zaxxer.hikari.HikariDataSource;
import dev.reweave.web.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Opens the database that the datasource URL names. */
@Configuration(proxyBeanMethods = false)
class StoreConfiguration {
  @Bean
  FolderLock dataFolder(@Value("${reweave.data-dir}") String folder) throws IOException {
    return new FolderLock(Files.createDirectories(Path.of(folder)));
  }

  @Bean
  @ConfigurationProperties("spring.datasource.hikari")
  HikariDataSource dataSource(DataSourceProperties properties, FolderLock openedFirst) {
    HikariDataSource source =
        properties.initializeDataSourceBuilder().type(HikariDataSource.class).build();
    source.addDataSourceProperty("journal_mode", "WAL");
    source.addDataSourceProperty("synchronous", "FULL");
    source.addDataSourceProperty("foreign_keys", "true");
    source.addDataSourceProperty("transaction_mode", "IMMEDIATE");
    source.addDataSourceProperty("busy_timeout", "30000");
    return source;
  }
}
