package dev.reweave.cli;

import dev.reweave.host.Causes;
import java.sql.SQLException;
import java.util.Optional;
import org.flywaydb.core.api.CoreErrorCode;
import org.flywaydb.core.api.FlywayException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.core.convert.ConversionFailedException;

/** Says why a server could not start, where Spring, Flyway or a database driver has the cause. */
final class SpringFailures {
  private SpringFailures() {}

  static Optional<String> explain(Throwable fault) {
    return Causes.find(fault, PortInUseException.class)
        .map(
            taken ->
                "The port "
                    + taken.getPort()
                    + " is in use. Stop what listens there, or choose another with --server.port.")
        .or(
            () ->
                Causes.find(fault, java.net.BindException.class)
                    .map(
                        unbound ->
                            "Cannot listen: "
                                + unbound.getMessage()
                                + ". Check server.address and server.port."))
        .or(() -> Causes.find(fault, BindException.class).map(SpringFailures::ofSetting))
        .or(() -> Causes.find(fault, FlywayException.class).flatMap(SpringFailures::ofSchema))
        .or(
            () ->
                Causes.chainOf(fault)
                    .filter(SQLException.class::isInstance)
                    .findFirst()
                    .map(SpringFailures::ofDatabase));
  }

  private static String ofSetting(BindException wrong) {
    ConfigurationProperty given = wrong.getProperty();
    return given != null && Causes.find(wrong, ConversionFailedException.class).isPresent()
        ? "'"
            + given.getValue()
            + "' is not valid for "
            + wrong.getName()
            + ": "
            + Causes.describe(wrong)
            + "."
        : Causes.describe(wrong) + ".";
  }

  private static Optional<String> ofSchema(FlywayException refused) {
    return refused.getErrorCode() == CoreErrorCode.NON_EMPTY_SCHEMA_WITHOUT_SCHEMA_HISTORY_TABLE
        ? Optional.of(
            "The database holds tables that are not Reweave's. Give Reweave an empty database, or a"
                + " schema of its own.")
        : Optional.empty();
  }

  private static String ofDatabase(Throwable fault) {
    return "The database cannot be used: "
        + String.valueOf(fault.getMessage()).replaceAll("\\.$", "")
        + ". Check spring.datasource.url and reweave.data-dir; if the database is damaged, restore"
        + " a backup.";
  }
}
