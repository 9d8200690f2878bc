package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Claim;
import dev.reweave.agent.members.Member;
import dev.reweave.agent.members.Roster;
import dev.reweave.protocol.observed.MeshAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the mesh derives from another member's claims, so that no command sees any text of its own.
 *
 * @param present false for a former member, whose packets must still not leave by another way
 * @param name null, like its IPv4 address, if another key holds that
 * @param wireGuardKey null for a member that cannot encrypt from end to end
 */
record RemoteHost(
    Member member,
    boolean present,
    @Nullable String name,
    @Nullable String ipv4,
    String ipv6,
    String transport,
    @Nullable String wireGuardKey) {
  static List<RemoteHost> allIn(Roster roster, MeshNames names) {
    return Stream.concat(
            roster.members().stream().map(member -> of(member, true, names)),
            roster.former().stream().map(member -> of(member, false, names)))
        .toList();
  }

  private static RemoteHost of(Member member, boolean present, MeshNames names) {
    String key = member.contact().key();
    return new RemoteHost(
        member,
        present,
        member.holds(Claim.Kind.NAME).orElse(null),
        member.holds(Claim.Kind.ADDRESS).orElse(null),
        names.ipv6(key),
        names.transportAddress(key),
        member.holds(Claim.Kind.KEY).orElse(null));
  }

  String key() {
    return member.contact().key();
  }

  /** Changes whenever its WireGuard has started afresh. */
  String boot() {
    return member.contact().attributes().getOrDefault(MeshAttributes.BOOT, "");
  }

  /** For people, who need a name even if it is not the member's. */
  String label() {
    return member.contact().name();
  }
}
