package dev.reweave.agent.settings;

import dev.reweave.host.PemFiles;
import dev.reweave.host.SettingSource;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Those of Spring Boot's own settings that a node follows without Spring too. */
public record ServerSettings(SettingSource source) {
  private static final String BUNDLES = "spring.ssl.bundle.pem.";

  /**
   * Throws a {@link Refusal} rather than ignore a setting, which may be one that protects the node.
   */
  public static ServerSettings requireSupported(PlainSettings settings) {
    settings.requireKnown();
    ServerSettings server = new ServerSettings(settings);
    settings
        .firstOutside(
            List.of(
                "server.address",
                "server.port",
                "server.servlet.context-path",
                "server.ssl.enabled",
                "server.ssl.bundle",
                "server.ssl.certificate",
                "server.ssl.certificate-private-key",
                server.keystore() + "certificate",
                server.keystore() + "private-key",
                server.truststore(),
                "logging.file.name"))
        .ifPresent(
            name -> {
              throw Refusal.invalid(
                  "The small agent does not support the setting "
                      + name
                      + " or its value. Remove it, or run this node with the full jar: java -jar"
                      + " reweave.jar node FOLDER");
            });
    return server;
  }

  /** The lines that have a node trust only the authorities of a PEM file. */
  public static Map<String, String> linesToTrust(Path caFile) {
    return Map.of(
        "reweave.trust-bundle",
        "mesh",
        BUNDLES + "mesh.truststore.certificate",
        "file:" + caFile.toAbsolutePath());
  }

  public String address() {
    return source.text("server.address", "127.0.0.1");
  }

  public int port() {
    return source.number("server.port", 8080);
  }

  public String contextPath() {
    return source.text("server.servlet.context-path", "").replaceFirst("/$", "");
  }

  /** Null unless the server has a certificate. */
  public @Nullable SSLContext serving() throws IOException {
    if (source.get("server.ssl.enabled") != null && !source.flag("server.ssl.enabled")) {
      return null;
    }
    if (source.get("server.ssl.bundle") != null) {
      return PemFiles.serving(file(keystore() + "certificate"), file(keystore() + "private-key"));
    }
    return Stream.of("enabled", "certificate", "certificate-private-key")
            .allMatch(name -> source.get("server.ssl." + name) == null)
        ? null
        : PemFiles.serving(
            file("server.ssl.certificate"), file("server.ssl.certificate-private-key"));
  }

  /** Null for the JDK's authorities. */
  public @Nullable SSLContext trusting() throws IOException {
    return source.get("reweave.trust-bundle") == null
        ? null
        : PemFiles.trusting(file(truststore()));
  }

  /**
   * The PEM file of the authorities that the node trusts, if it has one that can be found from
   * here.
   */
  public Optional<Path> caFile() {
    return Optional.ofNullable(source.get(truststore()))
        .map(ServerSettings::pathOf)
        .filter(Files::isRegularFile);
  }

  private String keystore() {
    return BUNDLES + source.text("server.ssl.bundle", "") + ".keystore.";
  }

  private String truststore() {
    return BUNDLES + source.text("reweave.trust-bundle", "") + ".truststore.certificate";
  }

  private Path file(String setting) {
    String location = source.text(setting, "");
    if (location.isEmpty() || location.matches("(?s)(classpath:|base64:|-----).*")) {
      throw Refusal.invalid(
          setting + " must name a PEM file. Only the full jar, reweave.jar, takes other forms.");
    }
    return pathOf(location);
  }

  private static Path pathOf(String location) {
    return Path.of(location.replaceFirst("^file:(//(?=/))?", ""));
  }
}
