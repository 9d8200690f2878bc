package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Claim;
import dev.reweave.agent.members.MemberExchange;
import dev.reweave.refusal.Refusal;
import java.util.ArrayList;
import java.util.List;

/** What is wrong among the members that a host knows. */
final class RosterFaults {
  private RosterFaults() {}

  static List<String> of(MeshMember self, List<RemoteHost> hosts) {
    List<String> faults = new ArrayList<>();
    List<String> outdated =
        hosts.stream()
            .filter(host -> !MemberExchange.isSpokenBy(host.member().contact()))
            .map(RemoteHost::label)
            .sorted()
            .toList();
    if (!outdated.isEmpty()) {
      faults.add(
          "Upgrade "
              + Refusal.sample(outdated)
              + ". Release 0.1.0 does not encrypt from end to end, so such a member only forwards,"
              + " and exchanges no packets with this host.");
    }
    hosts.forEach(
        host ->
            host.member().lost().stream()
                .filter(claim -> claim.kind() != Claim.Kind.HOST_NAME || host.name() != null)
                .forEach(claim -> faults.add(ofLost(host, claim))));
    new Subnets(self, hosts)
        .overruled()
        .forEach(
            (later, first) ->
                faults.add(
                    "%s offers %s, but %s has offered %s first, and keeps it while it can be reached. If both are meant, name them in %saccept-routes-from."
                        .formatted(
                            later.host().label(),
                            later.subnet(),
                            first.host().label(),
                            first.subnet(),
                            MeshSettings.PREFIX)));
    if (hosts.size() >= MemberExchange.LIMIT) {
      faults.add(
          "The mesh has more than its limit of "
              + MemberExchange.LIMIT
              + " members, so the newest may be left out. If they are made up, evict the member"
              + " through which they came.");
    }
    return faults;
  }

  private static String ofLost(RemoteHost host, Claim claim) {
    String who = host.label() + " at " + host.ipv6();
    return switch (claim.kind()) {
      case NAME ->
          "Another key had the name of "
              + who
              + " first, so no rule for that name fits it. If the other has left or was evicted, it"
              + " gives the name up once it is stopped. Otherwise have one of them leave.";
      case HOST_NAME ->
          "Another member had the host name "
              + claim.value()
              + " first, so "
              + who
              + " has none. Have one of them join anew under another name.";
      case ADDRESS ->
          "Another member had the address "
              + claim.value()
              + " first, so "
              + who
              + " has only IPv6. Set "
              + MeshSettings.PREFIX
              + "address at one of them.";
      default -> who + " has the mesh key of another member, and gets no packets.";
    };
  }
}
