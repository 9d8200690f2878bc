package dev.reweave.supervisor.agents;

import dev.reweave.protocol.Message;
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

  Member at(String otherAddress) {
    return new Member(name, key, otherAddress, maxLinks, reachable, lastSeen);
  }

  Member answering(Message.Report report) {
    return new Member(name, key, address, report.maxLinks(), true, Instant.now());
  }

  Member silent() {
    return new Member(name, key, address, maxLinks, false, lastSeen);
  }

  /** Whether the two differ at most in when they were seen. */
  boolean standsAs(Member other) {
    return equals(
        new Member(
            other.name, other.key, other.address, other.maxLinks, other.reachable, lastSeen));
  }
}
