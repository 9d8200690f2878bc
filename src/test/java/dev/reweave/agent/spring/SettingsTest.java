package dev.reweave.agent.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.agent.Folders;
import dev.reweave.agent.settings.AgentSettings;
import dev.reweave.agent.settings.PlainSettings;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Both kinds of agent must read one folder alike. */
class SettingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "reweave.node.maxLinks=7; reweave.node.hook_timeout=500; reweave.node.OUTBOUND-ONLY=yes",
        "reweave.node.hook-timeout=PT2S; reweave.node.keep=b, c",
        "reweave.node.keep[1]=c; reweave.node.keep[0]=b; reweave.node.hook-timeout=1500ms",
        "reweave.node.attributes.wg-key=k; reweave.node.attributes.Rack.row_1=2;"
            + " reweave.node.attributes[a b/c]=3; reweave.node.attributes.x/y=4",
        "reweave.node.max-links=9; REWEAVE_NODE_MAXLINKS=8; REWEAVE_NODE_MIN_NEIGHBOURS=2;"
            + " REWEAVE_NODE_ATTRIBUTES_WG_KEY=k"
      })
  void plainSettingsAgreeWithSpring(String lines) {
    Map<String, Object> file =
        new HashMap<>(
            Map.of(
                "reweave.node.address",
                "http://a",
                "reweave.node.supervisor-key",
                Folders.SUPERVISOR.publicKey()));
    Map<String, Object> variables = new HashMap<>();
    Stream.of(lines.split("; "))
        .map(line -> line.split("="))
        .forEach(line -> (line[0].startsWith("REWEAVE") ? variables : file).put(line[0], line[1]));
    MutablePropertySources sources = new MutablePropertySources();
    sources.addLast(new SystemEnvironmentPropertySource("systemEnvironment", variables));
    sources.addLast(new MapPropertySource("file", file));
    assertThat(AgentSettings.from(PlainSettings.of(Map.of()).overVariables(variables).over(file)))
        .isEqualTo(
            AgentSettings.from(
                new SpringSettings(new Binder(ConfigurationPropertySources.from(sources)))));
  }
}
