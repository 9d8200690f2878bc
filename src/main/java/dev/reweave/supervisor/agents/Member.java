package dev.reweave.supervisor.agents;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A node as the supervisor knows it. */
public record Member(
    String name,
    String key,
    String address,
    @Nullable Integer maxLinks,
    boolean reachable,
    @Nullable Instant lastSeen) {
  static Member unseen(String name, String key, String address) {
    return new Member(name, key, address, null, false, null);
  }
}
