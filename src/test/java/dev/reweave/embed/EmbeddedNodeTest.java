package dev.reweave.embed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.JarProcess;
import dev.reweave.agent.Folders;
import dev.reweave.planner.Strategy;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class EmbeddedNodeTest {
  @TempDir Path folder;
  private final List<String> events = new CopyOnWriteArrayList<>();

  private EmbeddedNode.Builder builder(String name) {
    return EmbeddedNode.builder(folder.resolve(name))
        .address("http://127.0.0.1:" + JarProcess.freePorts(1))
        .attribute("Colour of " + name, "blue")
        .linkHandler(
            new LinkHandler() {
              @Override
              public void up(Peer peer) {
                events.add(name + " up " + peer.name() + " " + peer.attributes());
              }

              @Override
              public void down(Peer peer) {
                events.add(name + " down " + peer.name());
              }
            });
  }

  @Test
  void foundsJoinsAndLearnsOfItsEvictionBeforeAnyLinkComesUp(CapturedOutput log) throws Exception {
    try (InProcess supervisor = InProcess.supervisor(folder.resolve("data"));
        EmbeddedNode alpha = builder("alpha").found("net", supervisor.api().url(), null).start()) {
      String invitation = alpha.invite();
      assertThatThrownBy(
              () -> builder("beta").setting("reweave.node.max-link", "4").join(invitation).start())
          .hasMessageContaining("The nearest is reweave.node.max-links");
      assertThatThrownBy(
              () ->
                  builder("beta")
                      .setting("reweave.node.max-links", "many")
                      .join(invitation)
                      .start())
          .hasMessageContaining("'many' is not valid for reweave.node.max-links");
      try (EmbeddedNode beta = builder("beta").join(invitation).start()) {
        await()
            .until(
                () ->
                    events.containsAll(
                        List.of(
                            "alpha up beta {Colour of beta=blue}",
                            "beta up alpha {Colour of alpha=blue}")));
        beta.join(alpha.invite());
        assertThat(new Api(beta.localUrl()).get("/node/v1/links").json(200).get("links"))
            .as("after joining again")
            .hasSize(1);
        assertThatThrownBy(() -> alpha.evict("beta"))
            .isInstanceOf(IllegalStateException.class)
            .hasMessageContaining("is alive");
        assertThatThrownBy(() -> builder("twin").name("beta").join(alpha.invite()).start())
            .hasMessageContaining("reweave evict");
      }
      alpha.evict("beta");
      await().until(() -> events.contains("alpha down beta"));
      events.clear();
      try (EmbeddedNode beta = builder("beta").join(invitation).start()) {
        await().until(() -> events.contains("beta down alpha"));
        assertThat(events).containsExactly("beta down alpha");
        assertThat(beta.peers()).isEmpty();
        assertThat(new Api(beta.localUrl()).get("/actuator/health").json(503).toString())
            .contains("evicted by 'alpha'");
        assertThat(log).contains("This node has been evicted by 'alpha'");
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "server.ssl.key-store",
        "management.server.port",
        "spring.ssl.bundle.jks.own.keystore.location"
      })
  void settingThatItCannotFollowStopsTheStart(String setting) throws IOException {
    Folders.create(folder, List.of(), Map.of(setting, "1"));
    assertThatThrownBy(() -> EmbeddedNode.builder(folder).start())
        .hasMessageContainingAll(setting, "reweave.jar");
  }

  @Test
  void plansByName() {
    assertThat(Plans.between(Graphs.of("a-b b-c"), Graphs.of("a-b a-c"), Strategy.BEST))
        .containsExactly(new Step<>(Primitive.DELEGATION, "b", "a", "c"));
    assertThatThrownBy(
            () -> Plans.between(Graphs.of("a-b b-c"), Graphs.of("a-b a-x"), Strategy.BEST))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'x'");
  }
}
