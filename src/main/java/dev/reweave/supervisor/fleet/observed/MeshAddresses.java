package dev.reweave.supervisor.fleet.observed;

import dev.reweave.host.IpPrefix;
import dev.reweave.protocol.observed.MeshAttributes;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.attachments.Attachment;
import dev.reweave.topology.Topology;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Remembers the mesh addresses that members have declared, so that a silent one keeps its own. */
@Component
public class MeshAddresses implements ObservationListener {
  private final Attachment<Stored> stored;

  /** The outdated do not encrypt from end to end; their names are kept by their keys. */
  record Stored(Map<String, List<String>> byKey, @Nullable Map<String, String> outdated) {}

  MeshAddresses(Database database) {
    stored =
        new Attachment<>(
            database, "mesh-addresses", json -> JsonMapper.shared().readValue(json, Stored.class));
  }

  /** By the members' keys. */
  public Map<String, List<String>> of(Overlay overlay) {
    return stored.read(overlay.id()).map(Stored::byKey).orElse(Map.of());
  }

  /** The addresses that several members have. */
  public List<String> clashesIn(Overlay overlay) {
    Set<String> seen = new HashSet<>();
    return of(overlay).values().stream()
        .flatMap(List::stream)
        .filter(address -> !seen.add(address))
        .distinct()
        .sorted()
        .toList();
  }

  public List<String> outdatedIn(Overlay overlay) {
    return outdatedByKey(overlay).values().stream().sorted().toList();
  }

  private Map<String, String> outdatedByKey(Overlay overlay) {
    return stored.read(overlay.id()).map(Stored::outdated).orElse(Map.of());
  }

  @Override
  public void observed(
      Overlay locked,
      Topology topology,
      Map<String, Reported> byName,
      Map<String, String> namesByKey) {
    Map<String, List<String>> before = of(locked);
    Map<String, List<String>> now = new TreeMap<>();
    Map<String, String> outdatedBefore = outdatedByKey(locked);
    Map<String, String> outdated = new TreeMap<>();
    namesByKey.forEach(
        (key, name) -> {
          Reported reported = byName.get(name);
          now.put(
              key,
              reported == null
                  ? before.getOrDefault(key, List.of())
                  : addressesIn(reported.attributes()));
          if (reported == null
              ? outdatedBefore.containsKey(key)
              : reported.attributes().containsKey(MeshAttributes.PORT)
                  && !reported.attributes().containsKey(MeshAttributes.KEY)) {
            outdated.put(key, name);
          }
        });
    now.values().removeIf(List::isEmpty);
    if (!now.equals(before) || !outdated.equals(outdatedBefore)) {
      stored.write(locked.id(), JsonMapper.shared().writeValueAsBytes(new Stored(now, outdated)));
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
