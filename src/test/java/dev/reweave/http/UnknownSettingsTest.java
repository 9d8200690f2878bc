package dev.reweave.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.host.KnownSettings;
import dev.reweave.http.spring.UnknownSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.SimpleCommandLinePropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.mock.env.MockEnvironment;

class UnknownSettingsTest {
  private static void start(String kind, String name) {
    MockEnvironment environment = new MockEnvironment();
    environment
        .getPropertySources()
        .addLast(
            switch (kind) {
              case "argument" -> new SimpleCommandLinePropertySource("--" + name + "=x");
              case "variable" -> new SystemEnvironmentPropertySource("shell", Map.of(name, "x"));
              default -> new MapPropertySource("file", Map.of(name, "x"));
            });
    UnknownSettings.refuseIn(environment, KnownSettings.OF_SUPERVISORS);
  }

  @ParameterizedTest
  @CsvSource({
    "argument, token, reweave.token",
    "argument, data-dir, reweave.data-dir",
    "argument, port, server.port",
    "argument, server.prot, server.port",
    "argument, spring.datasource.ulr, spring.datasource.url",
    "argument, reweave.node.token, reweave.token",
    "file, reweave.agent.patience, reweave.agents.patience",
    "file, reweave.planning-threads, reweave.planning.threads",
    "variable, REWEAVE_TOKN, reweave.token"
  })
  void unknownSettingStopsTheStartAndNamesTheNearest(String kind, String name, String nearest) {
    assertThatThrownBy(() -> start(kind, name))
        .hasMessageContaining(name)
        .hasMessageEndingWith("The nearest is " + nearest + ".");
  }

  @ParameterizedTest
  @CsvSource({
    "argument, reweave.dataDir",
    "argument, server.tomcat.threads.max",
    "file, reweave.node.attributes.wg-key",
    "file, my.own",
    "variable, REWEAVE_DATA_DIR",
    "variable, REWEAVE_NODE_TOKEN",
    "variable, REWEAVE_ALLOW_HTTP",
    "variable, REWEAVE_SERVICE_HOST",
    "variable, REWEAVE_PORT",
    "variable, REWEAVE_DB_PORT_5432_TCP_ADDR"
  })
  void otherSettingsPass(String kind, String name) {
    assertThatCode(() -> start(kind, name)).doesNotThrowAnyException();
  }

  @Test
  void knownSettingsAreThoseOfTheManual() throws IOException {
    assertThat(
            Pattern.compile("`(reweave(\\.[a-z-]+)+)")
                .matcher(Files.readString(Path.of("docs/settings.md")))
                .results()
                .map(found -> found.group(1))
                .distinct())
        .containsExactlyInAnyOrderElementsOf(KnownSettings.ALL);
  }
}
