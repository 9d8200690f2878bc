package dev.reweave.agent.mesh;

import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The link driver of the built-in mesh. It decides what the host should have, and when a link is in
 * use.
 */
public final class WireGuardMesh implements LinkDriver {
  private static final LimitedLog LOG = LimitedLog.forFaults(WireGuardMesh.class);
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration SETTLING = Duration.ofMillis(1500);
  private static final long REPAIR_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final MeshMember member;
  private final Host host;
  private final Bird bird;
  private final Applier applier;
  private final Map<String, Tunnel> tunnels = new ConcurrentHashMap<>();
  private long repairedAt;

  /** Its lock keeps a check from undoing an event. */
  private final class Tunnel {
    final MeshPeer peer;
    final LinkState link;
    final LinkCost cost = new LinkCost();
    boolean inUse = true;
    long connectedAt = host.nanoTime();

    Tunnel(MeshPeer peer) {
      this.peer = peer;
      link = member.linkTo(peer.key());
    }
  }

  public WireGuardMesh(MeshMember member) {
    this(member, new LinuxHost());
  }

  WireGuardMesh(MeshMember member, Host host) {
    this.member = member;
    this.host = host;
    bird = new Bird(host);
    applier = new Applier(host, bird, member.keyFile);
    repairedAt = host.nanoTime() - REPAIR_NANOS;
  }

  /** Removes all that was set up. */
  public void tearDown() throws IOException, InterruptedException {
    applier.remove(member.hostWith(List.of()));
  }

  @Override
  public boolean checks() {
    return true;
  }

  /** Gives a member its addresses and guards before it has a neighbour. */
  public void start() throws InterruptedException {
    try {
      prepare();
    } catch (IOException failed) {
      LOG.write(
          "The mesh cannot be set up, and 'reweave doctor' may say why: {}",
          Causes.describe(failed));
    }
  }

  private synchronized void prepare() throws IOException, InterruptedException {
    repairedAt = host.nanoTime();
    applier.apply(member.hostWith(tunnels.keySet()));
  }

  /** Puts back what other programs have removed. */
  private synchronized void repairIfDue() throws IOException, InterruptedException {
    if (host.nanoTime() - repairedAt > REPAIR_NANOS) {
      prepare();
    }
  }

  @Override
  public void up(Neighbour neighbour) throws IOException, InterruptedException {
    MeshPeer peer = MeshPeer.of(neighbour, member.names);
    if (peer.ipv4().equals(member.ipv4)) {
      throw new IOException(
          "the peer has this host's mesh address too. Set reweave.node.wireguard.address at one of"
              + " them");
    }
    Tunnel tunnel = new Tunnel(peer);
    Tunnel earlier = tunnels.get(peer.key());
    retire(earlier);
    if (earlier != null && !earlier.peer.ipv4().equals(peer.ipv4())) {
      applier.remove(tunnel.link);
    }
    synchronized (tunnel) {
      tunnels.put(peer.key(), tunnel);
      prepare();
      applier.apply(tunnel.link, member.ipv4, peer);
      if (bird.costOf(peer.link()).orElse(Bird.RETIRING_COST) == Bird.RETIRING_COST) {
        bird.setCost(peer.link(), LinkCost.BEFORE_FIRST_ECHO);
      }
    }
    if (!host.within(PATIENCE, () -> bird.hasNeighbourOn(peer.link()))) {
      throw new IOException(
          "the tunnel does not answer after "
              + PATIENCE.toSeconds()
              + " s. Let UDP port "
              + member.settings.port()
              + " in, or run 'reweave doctor'");
    }
    echo(tunnel);
  }

  @Override
  public Optional<Duration> check(Neighbour neighbour) throws IOException, InterruptedException {
    repairIfDue();
    Tunnel tunnel = tunnels.get(neighbour.key());
    if (tunnel == null) {
      throw new IOException("it has no tunnel");
    }
    Optional<Duration> echo = echo(tunnel);
    if (echo.isEmpty()) {
      reconnectIfDue(tunnel);
      throw new IOException("no echo comes through the tunnel");
    }
    return echo;
  }

  private Optional<Duration> echo(Tunnel tunnel) throws IOException {
    Optional<Duration> echo = host.ping(tunnel.link.name(), tunnel.link.far().linkLocal());
    synchronized (tunnel) {
      if (echo.isPresent() && tunnel.inUse) {
        int present = bird.costOf(tunnel.peer.link()).orElse(-1);
        int cost = tunnel.cost.after(echo.get(), present);
        if (cost != present) {
          bird.setCost(tunnel.peer.link(), cost);
        }
      }
    }
    return echo;
  }

  /** The peer's name may have a new address, or its interface may have been deleted. */
  private void reconnectIfDue(Tunnel tunnel) throws IOException, InterruptedException {
    synchronized (tunnel) {
      if (tunnel.inUse && host.nanoTime() - tunnel.connectedAt > REPAIR_NANOS) {
        tunnel.connectedAt = host.nanoTime();
        applier.apply(tunnel.link, member.ipv4, tunnel.peer);
      }
    }
  }

  private static void retire(@Nullable Tunnel tunnel) {
    if (tunnel != null) {
      synchronized (tunnel) {
        tunnel.inUse = false;
      }
    }
  }

  @Override
  public void retiring(Neighbour neighbour) throws IOException, InterruptedException {
    retire(tunnels.get(neighbour.key()));
    String link = MeshNames.linkTo(neighbour.key());
    if (bird.costOf(link).isEmpty()) {
      return;
    }
    bird.setCost(link, Bird.RETIRING_COST);
    if (!host.within(PATIENCE, () -> staysUnused(link))) {
      throw new IOException("routes still use the tunnel after " + PATIENCE.toSeconds() + " s");
    }
  }

  /** While Babel settles, a route can come back to the link for a moment. */
  private boolean staysUnused(String link) throws IOException, InterruptedException {
    return !host.within(SETTLING, () -> bird.routesOver(link));
  }

  @Override
  public void down(Neighbour neighbour) throws IOException, InterruptedException {
    Tunnel tunnel;
    synchronized (this) {
      tunnel = tunnels.remove(neighbour.key());
    }
    retire(tunnel);
    applier.remove(member.linkTo(neighbour.key()));
  }
}
