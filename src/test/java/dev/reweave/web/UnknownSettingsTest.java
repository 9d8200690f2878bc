package dev.reweave.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.host.KnownSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.mock.env.MockEnvironment;

class UnknownSettingsTest {
  @Test
  void mistypedSettingsNameTheNearest() {
    MockEnvironment environment =
        new MockEnvironment()
            .withProperty("reweave.dataDir", "x")
            .withProperty("reweave.node.attributes.wg-key", "x")
            .withProperty("server.prot", "x")
            .withProperty("reweave.agent.patience", "x")
            .withProperty("reweave.planning-threads", "x");
    environment
        .getPropertySources()
        .addLast(
            new SystemEnvironmentPropertySource(
                "shell", Map.of("REWEAVE_DATA_DIR", "x", "REWEAVE_TOKN", "x")));
    assertThat(new UnknownSettings(environment).warnings())
        .containsExactlyInAnyOrder(
            "There is no setting reweave.agent.patience, so it is ignored. The nearest is"
                + " reweave.agents.patience.",
            "There is no setting reweave.planning-threads, so it is ignored. The nearest is"
                + " reweave.planning.threads.",
            "There is no setting REWEAVE_TOKN, so it is ignored. The nearest is reweave.token.");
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
