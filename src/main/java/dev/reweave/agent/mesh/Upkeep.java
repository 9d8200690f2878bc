package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Roster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Keeps a host in the state that its neighbours and the table of members call for, whatever other
 * programs do to it.
 */
final class Upkeep {
  private static final long REPAIR_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final Pattern USER = Pattern.compile("Uid:\\s+\\d+\\s+(\\d+)");

  final Bird bird;
  final Applier applier;
  private final MeshMember member;
  private final Host host;
  private final Forwarding forwarding;
  private final Map<String, MeshPeer> neighbours = new HashMap<>();
  private Roster roster = Roster.EMPTY;
  private List<RemoteHost> hosts = List.of();
  private Subnets subnets;
  private List<Subnets.Offer> chosen = List.of();
  private long repairedAt;
  private boolean ended;

  Upkeep(MeshMember member, Host host) {
    this.member = member;
    this.host = host;
    bird = new Bird(host);
    forwarding =
        new Forwarding(
            host, member.settings.routes().stream().anyMatch(subnet -> subnet.bits() == 32));
    applier = new Applier(host, bird, forwarding, member.folder);
    subnets = new Subnets(member.settings, hosts);
    repairedAt = host.nanoTime() - REPAIR_NANOS;
  }

  synchronized void add(MeshPeer neighbour) {
    neighbours.put(neighbour.key(), neighbour);
  }

  synchronized void remove(String neighbour) {
    neighbours.remove(neighbour);
  }

  /** Tells whether it differs from the last. */
  synchronized boolean take(Roster next) {
    if (next.equals(roster)) {
      return false;
    }
    roster = next;
    hosts = next.members().stream().map(other -> RemoteHost.of(other, member.names)).toList();
    subnets = new Subnets(member.settings, hosts);
    return true;
  }

  /** Whether it is time for a repair, or a subnet should go to another member. */
  synchronized boolean isDue() throws IOException {
    return host.nanoTime() - repairedAt >= REPAIR_NANOS
        || (subnets.hasRivals() && !Set.copyOf(choice()).equals(Set.copyOf(chosen)));
  }

  private List<Subnets.Offer> choice() throws IOException {
    return subnets.choose(
        subnets.hasRivals() && bird.answers() ? bird.metrics() : Map.of(), chosen);
  }

  synchronized void apply() throws IOException, InterruptedException {
    if (!ended) {
      repairedAt = host.nanoTime();
      chosen = choice();
      Forwarding.Own own = forwarding.own();
      applier.apply(
          member.hostAmid(
              new Surroundings(
                  Set.copyOf(neighbours.keySet()), hosts, chosen, callsWithinSubnets(), own)),
          own);
    }
  }

  /** WireGuard has looked the neighbours' names up already. */
  private List<Surroundings.Call> callsWithinSubnets() throws IOException, InterruptedException {
    WireGuard outer = new WireGuard(host, MeshNames.WIREGUARD);
    Matcher user =
        USER.matcher(chosen.isEmpty() ? "" : host.read(Path.of("/proc/self/status")).orElse(""));
    if (!user.find() || !outer.exists()) {
      return List.of();
    }
    WireGuard.Dump tunnels = outer.dump();
    return neighbours.values().stream()
        .filter(peer -> peer.agentPort() > 0 && peer.agentPort() < 65_535)
        .flatMap(
            peer ->
                WireGuard.addressOf(tunnels.endpointOf(MeshNames.publicKeyOf(peer.key())))
                    .filter(
                        address ->
                            chosen.stream().anyMatch(offer -> offer.subnet().contains(address)))
                    .map(address -> new Surroundings.Call(address, peer.agentPort(), user.group(1)))
                    .stream())
        .toList();
  }

  /** Once this has returned, nothing more is set up. */
  synchronized void end() {
    ended = true;
  }
}
