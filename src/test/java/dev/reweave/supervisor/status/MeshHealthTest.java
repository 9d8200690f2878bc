package dev.reweave.supervisor.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Api;
import dev.reweave.Graphs;
import dev.reweave.InProcess;
import dev.reweave.protocol.observed.Health;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.protocol.observed.Observations;
import dev.reweave.supervisor.fleet.observed.ObservationListener;
import dev.reweave.supervisor.links.LinkReports;
import dev.reweave.supervisor.overlay.Overlays;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What an overlay's health and links make of a mesh's reports. */
class MeshHealthTest {
  private static ObservationListener.Reported member(
      String address, boolean upgraded, String peer, double loss) {
    return new ObservationListener.Reported(
        Map.of(
            MeshAttributes.IPV4,
            address,
            MeshAttributes.PORT,
            "9100",
            upgraded ? MeshAttributes.KEY : "other",
            ""),
        new Observations(
            List.of(
                new Observations.LinkStatus(peer, Health.WORKING, 0, null, 5.0, false, loss),
                new Observations.LinkStatus("c", Health.WORKING, 0, null, 5.0, false, 0.0)),
            List.of(),
            Map.of(),
            null));
  }

  @Test
  void showsClashesOutdatedMembersAndLoss(@TempDir Path folder) {
    try (InProcess server = InProcess.supervisor(folder)) {
      Api api = server.api();
      api.post("overlays?name=net", Graphs.of("a-b a-c b-c")).json(201);
      Overlays overlays = server.context().getBean(Overlays.class);
      List<Integer> lossy = new ArrayList<>();
      for (String second : List.of("10.0.0.1", "10.0.0.2")) {
        overlays.locked(
            overlays.named("net").id(),
            locked -> {
              server
                  .context()
                  .getBeansOfType(ObservationListener.class)
                  .values()
                  .forEach(
                      listener ->
                          listener.observed(
                              locked,
                              Graphs.of("a-b a-c b-c"),
                              Map.of(
                                  "a",
                                  member("10.0.0.1", true, "b", 3),
                                  "b",
                                  member(second, false, "a", 12)),
                              Map.of("key a", "a", "key b", "b")));
              return lossy.add(
                  server.context().getBean(LinkReports.class).failingOf(locked).lossy().size());
            });
        JsonNode health = api.get("overlays/net").json(200).get("health");
        assertThat(health.get("healthy").asBoolean()).isEqualTo(second.endsWith("2"));
        assertThat(health.get("addressClashes")).hasSize(second.endsWith("2") ? 0 : 1);
        assertThat(health.get("outdated").toString()).isEqualTo("[\"b\"]");
      }
      assertThat(lossy).containsExactly(0, 1);
      assertThat(api.get("overlays/net/links").json(200).at("/items/0/lossPercent").asDouble())
          .isEqualTo(12);
    }
  }
}
