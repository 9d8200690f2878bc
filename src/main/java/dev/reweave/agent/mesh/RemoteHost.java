package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Claim;
import dev.reweave.agent.members.Member;
import org.jspecify.annotations.Nullable;

/**
 * What the mesh derives from another member's claims, so that no command sees any text of its own.
 *
 * @param name null, like its IPv4 address, if another key holds that
 * @param wireGuardKey null for a member that cannot encrypt from end to end
 */
record RemoteHost(
    Member member,
    @Nullable String name,
    @Nullable String ipv4,
    String ipv6,
    String transport,
    @Nullable String wireGuardKey) {
  static RemoteHost of(Member member, MeshNames names) {
    String key = member.contact().key();
    return new RemoteHost(
        member,
        member.holds(Claim.Kind.NAME).orElse(null),
        member.holds(Claim.Kind.ADDRESS).orElse(null),
        names.ipv6(key),
        names.transportAddress(key),
        member.holds(Claim.Kind.KEY).orElse(null));
  }

  /** For people, who need a name even if it is not the member's. */
  String label() {
    return member.contact().name();
  }
}
