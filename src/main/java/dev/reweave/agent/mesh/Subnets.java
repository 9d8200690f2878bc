package dev.reweave.agent.mesh;

import dev.reweave.agent.members.Claim;
import dev.reweave.host.IpPrefix;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Chooses the member that gets a subnet's packets, since WireGuard gives each address to one peer.
 */
final class Subnets {
  /** Each takes two routes. */
  static final int MOST = 4096;

  private final boolean named;
  private final List<Offer> offers;
  private final boolean hasRivals;

  /**
   * One member's offer of one subnet. The member announces the beacon to Babel while it can reach
   * the subnet.
   */
  record Offer(IpPrefix subnet, RemoteHost host, long rank, IpPrefix beacon) {}

  Subnets(MeshMember self, List<RemoteHost> hosts) {
    MeshSettings settings = self.settings;
    named = !settings.acceptRoutesFrom().isEmpty();
    offers =
        hosts.stream()
            .filter(
                host ->
                    host.wireGuardKey() != null
                        && (named
                            ? host.name() != null
                                && settings.acceptRoutesFrom().contains(host.name())
                            : settings.acceptRoutes()))
            .flatMap(
                host ->
                    host.member().held().stream()
                        .filter(claim -> claim.kind() == Claim.Kind.SUBNET)
                        .flatMap(
                            claim ->
                                IpPrefix.parse(claim.value()).stream()
                                    .map(
                                        subnet ->
                                            new Offer(
                                                subnet,
                                                host,
                                                claim.rank(),
                                                self.names.beacon(host.key(), subnet)))))
            .filter(
                offer -> settings.routes().stream().noneMatch(own -> own.contains(offer.subnet)))
            .sorted(Comparator.comparingLong(Offer::rank))
            .limit(MOST)
            .toList();
    hasRivals =
        inOrder(
                    offers.stream()
                        .sorted(Comparator.comparingInt(offer -> offer.subnet.length()))
                        .toList())
                .size()
            < offers.size();
  }

  /** Whether the choice depends on who can be reached. */
  boolean hasRivals() {
    return hasRivals;
  }

  /**
   * Of named members the nearer one wins, and otherwise the earlier offer. One that Babel does not
   * reach comes last, and keeps its subnet only so that no packet leaves by the default route.
   *
   * @param metrics by the addresses that Babel reaches
   */
  List<Offer> choose(Map<IpPrefix, Integer> metrics, List<Offer> present) {
    IdentityHashMap<Offer, Double> distances = new IdentityHashMap<>();
    // A change breaks the subnet's connections, so a small gain is not worth it.
    Set<IpPrefix> kept = present.stream().map(Offer::beacon).collect(Collectors.toSet());
    for (Offer offer : offers) {
      Integer metric = metrics.get(offer.beacon);
      if (metric != null && offer.host.present()) {
        distances.put(offer, kept.contains(offer.beacon) ? 0.7 * metric - 10 : metric);
      }
    }
    Comparator<Offer> order =
        Comparator.comparing((Offer offer) -> !distances.containsKey(offer))
            .thenComparing(offer -> !offer.host.present());
    return inOrder(
        offers.stream()
            .sorted(
                !named
                    ? order
                    : order
                        .thenComparingInt(offer -> -offer.subnet.length())
                        .thenComparingDouble(offer -> distances.getOrDefault(offer, 0.0)))
            .toList());
  }

  /**
   * The offers that would take all or a part of a subnet from an earlier one, each with that one.
   */
  Map<Offer, Offer> overruled() {
    Map<Offer, Offer> losers = new LinkedHashMap<>();
    List<Offer> winners = inOrder(offers);
    for (Offer offer : named ? List.<Offer>of() : offers) {
      winners.stream()
          .filter(
              first ->
                  first.rank <= offer.rank
                      && first.subnet.contains(offer.subnet)
                      && !first.host.equals(offer.host))
          .findFirst()
          .filter(first -> !winners.contains(offer))
          .ifPresent(first -> losers.put(offer, first));
    }
    return losers;
  }

  /** Takes each offer that lies in none which another member has been given. */
  private static List<Offer> inOrder(List<Offer> offers) {
    Map<IpPrefix, Offer> given = new LinkedHashMap<>();
    Set<Integer> lengths = new HashSet<>();
    for (Offer offer : offers) {
      if (lengths.stream()
          .filter(length -> length <= offer.subnet.length())
          .map(length -> given.get(offer.subnet.within(length)))
          .allMatch(earlier -> earlier == null || earlier.host.key().equals(offer.host.key()))) {
        given.put(offer.subnet, offer);
        lengths.add(offer.subnet.length());
      }
    }
    return List.copyOf(given.values());
  }
}
