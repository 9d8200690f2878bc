package dev.reweave.node.mesh;

import dev.reweave.embed.LinkHandler;
import dev.reweave.embed.Peer;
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

/** The link handler of the built-in mesh. */
public final class WireGuardMesh implements LinkHandler {
  private static final LimitedLog LOG = LimitedLog.forFaults(WireGuardMesh.class);
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration SETTLING = Duration.ofMillis(1500);
  private static final long REPAIR_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final MeshHost host;
  private final Map<String, Tunnel> tunnels = new ConcurrentHashMap<>();
  private long repairedAt = System.nanoTime() - REPAIR_NANOS;

  /** Its lock keeps a check from undoing an event. */
  private static final class Tunnel {
    final MeshPeer peer;
    final LinkCost cost = new LinkCost();
    boolean inUse = true;
    long connectedAt = System.nanoTime();

    Tunnel(MeshPeer peer) {
      this.peer = peer;
    }
  }

  public WireGuardMesh(MeshHost host) {
    this.host = host;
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
    repairedAt = System.nanoTime();
    host.prepare(List.copyOf(tunnels.keySet()));
  }

  /** Puts back what other programs have removed. */
  private synchronized void repairIfDue() throws IOException, InterruptedException {
    if (System.nanoTime() - repairedAt > REPAIR_NANOS) {
      prepare();
    }
  }

  @Override
  public void up(Peer neighbour) throws IOException, InterruptedException {
    MeshPeer peer = MeshPeer.of(neighbour, host.names);
    if (peer.ipv4().equals(host.ipv4)) {
      throw new IOException(
          "the peer has this host's mesh address too. Set reweave.node.wireguard.address at one of"
              + " them");
    }
    Tunnel tunnel = new Tunnel(peer);
    Tunnel earlier = tunnels.get(peer.key());
    retire(earlier);
    if (earlier != null && !earlier.peer.ipv4().equals(peer.ipv4())) {
      host.disconnect(peer.key());
    }
    synchronized (tunnel) {
      tunnels.put(peer.key(), tunnel);
      prepare();
      host.connect(peer);
      if (Bird.costOf(peer.link()).orElse(Bird.RETIRING_COST) == Bird.RETIRING_COST) {
        Bird.setCost(peer.link(), LinkCost.BEFORE_FIRST_ECHO);
      }
    }
    if (!Tools.within(PATIENCE, () -> Bird.hasNeighbourOn(peer.link()))) {
      throw new IOException(
          "the tunnel does not answer after "
              + PATIENCE.toSeconds()
              + " s. Let UDP port "
              + host.settings.port()
              + " in, or run 'reweave doctor'");
    }
    echo(tunnel);
  }

  @Override
  public Optional<Duration> check(Peer neighbour) throws IOException, InterruptedException {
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
    Optional<Duration> echo = host.ping(tunnel.peer.key());
    synchronized (tunnel) {
      if (echo.isPresent() && tunnel.inUse) {
        int present = Bird.costOf(tunnel.peer.link()).orElse(-1);
        int cost = tunnel.cost.after(echo.get(), present);
        if (cost != present) {
          Bird.setCost(tunnel.peer.link(), cost);
        }
      }
    }
    return echo;
  }

  /** The peer's name may have a new address, or its interface may have been deleted. */
  private void reconnectIfDue(Tunnel tunnel) throws IOException, InterruptedException {
    synchronized (tunnel) {
      if (tunnel.inUse && System.nanoTime() - tunnel.connectedAt > REPAIR_NANOS) {
        tunnel.connectedAt = System.nanoTime();
        host.connect(tunnel.peer);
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
  public void retiring(Peer neighbour) throws IOException, InterruptedException {
    retire(tunnels.get(neighbour.key()));
    String link = MeshNames.linkTo(neighbour.key());
    if (Bird.costOf(link).isEmpty()) {
      return;
    }
    Bird.setCost(link, Bird.RETIRING_COST);
    if (!Tools.within(PATIENCE, () -> staysUnused(link))) {
      throw new IOException("routes still use the tunnel after " + PATIENCE.toSeconds() + " s");
    }
  }

  /** While Babel settles, a route can come back to the link for a moment. */
  private static boolean staysUnused(String link) throws IOException, InterruptedException {
    return !Tools.within(SETTLING, () -> Bird.routesOver(link));
  }

  @Override
  public void down(Peer neighbour) throws IOException, InterruptedException {
    Tunnel tunnel;
    synchronized (this) {
      tunnel = tunnels.remove(neighbour.key());
    }
    retire(tunnel);
    host.disconnect(neighbour.key());
  }
}
