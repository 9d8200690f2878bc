package dev.reweave.agent.mesh;

import dev.reweave.host.Causes;
import dev.reweave.host.IpPrefix;
import dev.reweave.host.LimitedLog;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;

/** The link to one neighbour. Its lock keeps a check from undoing an event. */
final class Tunnel {
  private static final LimitedLog LOG = LimitedLog.forFaults(Tunnel.class);

  /** WireGuard tries a handshake every five seconds. */
  private static final long RECONNECT_NANOS = TimeUnit.SECONDS.toNanos(6);

  private static final long BETWEEN_LARGE_ECHOES = TimeUnit.SECONDS.toNanos(8);

  /** Dearer than any lossy link, and still usable for what fits. */
  private static final int SURCHARGE_FOR_NARROW = 8000;

  private final Host host;
  private final Upkeep upkeep;
  private final MeshPeer peer;
  private final LinkState link;
  private final LinkProbes probes;
  private final LinkCost cost = new LinkCost();
  private final LinkLoss loss;
  private final Executor bursts;
  private boolean inUse = true;
  private long connectedAt;
  private volatile long largeEchoAt;
  private volatile boolean narrow;
  private volatile boolean measurable = true;

  Tunnel(Host host, Upkeep upkeep, MeshPeer peer, LinkState link, Executor bursts)
      throws IOException {
    this.host = host;
    this.upkeep = upkeep;
    this.peer = peer;
    this.link = link;
    this.bursts = bursts;
    probes = new LinkProbes(host, link);
    int earlier = upkeep.bird.costOf(link.name()).orElse(0);
    narrow = earlier >= SURCHARGE_FOR_NARROW && earlier < Bird.RETIRING_COST;
    loss = new LinkLoss(earlier < SURCHARGE_FOR_NARROW ? earlier : 0, host.nanoTime());
    largeEchoAt = host.nanoTime() - BETWEEN_LARGE_ECHOES;
  }

  synchronized void open() throws IOException, InterruptedException {
    boolean rebooted =
        upkeep
            .add(peer)
            .filter(before -> !before.boot().isEmpty() && !before.boot().equals(peer.boot()))
            .isPresent();
    upkeep.apply();
    String present = upkeep.applier.outer.dump().endpointOf(link.publicKey());
    if (rebooted) {
      upkeep.applier.outer.forget(link.publicKey());
    }
    connect(present, 0);
    if (upkeep.bird.costOf(link.name()).orElse(Bird.RETIRING_COST) == Bird.RETIRING_COST) {
      upkeep.bird.setCost(link.name(), LinkCost.BEFORE_FIRST_ECHO);
    }
  }

  /**
   * A name may have a new address, or several, of which only some get through. Each call tries the
   * next.
   */
  synchronized void reconnectIfDue() throws IOException, InterruptedException {
    if (inUse && host.nanoTime() - connectedAt > RECONNECT_NANOS) {
      connect(upkeep.applier.outer.dump().endpointOf(link.publicKey()), 1);
    }
  }

  private void connect(String present, int step) throws IOException, InterruptedException {
    connectedAt = host.nanoTime();
    Optional<IpPrefix> now = WireGuard.addressOf(present);
    List<IpPrefix> addresses =
        peer.host() == null
            ? List.of()
            : host.resolve(peer.host()).stream()
                .flatMap(text -> IpPrefix.parse(text).stream())
                .distinct()
                .toList();
    Optional<String> endpoint = now.map(known -> present);
    if (!addresses.isEmpty()) {
      int at = now.map(addresses::indexOf).orElse(-1);
      IpPrefix next = addresses.get(at < 0 ? 0 : (at + step) % addresses.size());
      endpoint =
          Optional.of(
              (next.bits() == 32 ? "%s:%d" : "[%s]:%d")
                  .formatted(next.address().getHostAddress(), peer.port()));
    }
    upkeep.applier.apply(link, endpoint);
  }

  /** Returns its round trip, and keeps its cost up to date. */
  Duration check() throws IOException, InterruptedException {
    Optional<Duration> echo = probes.echo();
    if (echo.isEmpty()) {
      reconnectIfDue();
      throw new IOException("no echo comes through the tunnel");
    }
    if (narrow || host.nanoTime() - largeEchoAt >= BETWEEN_LARGE_ECHOES) {
      largeEchoAt = host.nanoTime();
      narrow = !probes.carriesFullSize() && probes.echo().isPresent();
    }
    if (loss.begins(
        upkeep.bird.answers() && upkeep.bird.missesHellosOn(link.name()), host.nanoTime())) {
      bursts.execute(this::measureLoss);
    }
    price(echo);
    if (narrow) {
      throw new IOException(
          "large packets are lost in the tunnel. The path between the hosts needs an MTU of 1,410"
              + " bytes, or 1,430 over IPv6");
    }
    return echo.get();
  }

  private void measureLoss() {
    OptionalDouble percent = OptionalDouble.empty();
    try {
      percent = probes.lossPercent();
      measurable = true;
    } catch (IOException failed) {
      measurable = false;
      LOG.write("A link's loss cannot be measured: {}", Causes.describe(failed));
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    loss.ends(percent, host.nanoTime());
  }

  /** For a link that has just come up. */
  void price() throws IOException {
    price(probes.echo());
  }

  private synchronized void price(Optional<Duration> echo) throws IOException {
    if (echo.isPresent() && inUse) {
      int present = upkeep.bird.costOf(link.name()).orElse(-1);
      int next = cost.after(echo.get(), narrow ? SURCHARGE_FOR_NARROW : loss.surcharge(), present);
      if (next != present) {
        upkeep.bird.setCost(link.name(), next);
      }
    }
  }

  Optional<Double> lossPercent() {
    return measurable ? Optional.of(loss.percent()) : Optional.empty();
  }

  synchronized void retire() {
    inUse = false;
  }
}
