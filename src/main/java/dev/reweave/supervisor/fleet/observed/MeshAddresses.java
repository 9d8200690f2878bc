package dev.reweave.supervisor.fleet.observed;

import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.attachments.Attachment;
import dev.reweave.topology.Topology;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Remembers the mesh addresses that members have declared, so that a silent one keeps its own. */
@Component
public class MeshAddresses implements ObservationListener {
  private final Attachment<Stored> stored;

  record Stored(Map<String, List<String>> byKey) {}

  MeshAddresses(Database database) {
    stored =
        new Attachment<>(
            database, "mesh-addresses", json -> JsonMapper.shared().readValue(json, Stored.class));
  }

  /** By the members' keys. */
  public Map<String, List<String>> of(Overlay overlay) {
    return stored.read(overlay.id()).map(Stored::byKey).orElse(Map.of());
  }

  @Override
  public void observed(
      Overlay locked,
      Topology topology,
      Map<String, Reported> byName,
      Map<String, String> namesByKey) {
    Map<String, List<String>> before = of(locked);
    Map<String, List<String>> now = new TreeMap<>();
    namesByKey.forEach(
        (key, name) -> {
          Reported reported = byName.get(name);
          now.put(
              key,
              reported == null
                  ? before.getOrDefault(key, List.of())
                  : addressesIn(reported.attributes()));
        });
    now.values().removeIf(List::isEmpty);
    if (!now.equals(before)) {
      stored.write(locked.id(), JsonMapper.shared().writeValueAsBytes(new Stored(now)));
    }
  }

  /** A member chooses its attributes, and these end up in /etc/hosts. */
  private static List<String> addressesIn(Map<String, String> attributes) {
    return Stream.of(MeshAttributes.IPV4, MeshAttributes.IPV6)
        .map(name -> attributes.getOrDefault(name, ""))
        .filter(text -> !text.contains("/") && IpPrefix.parse(text).isPresent())
        .toList();
  }
}
