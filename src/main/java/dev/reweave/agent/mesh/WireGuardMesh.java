package dev.reweave.agent.mesh;

import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.members.Roster;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The link driver of the built-in mesh. It decides when a link is in use, and when the host needs
 * its {@link Upkeep}.
 */
public final class WireGuardMesh implements LinkDriver, AutoCloseable {
  private static final LimitedLog LOG = LimitedLog.forFaults(WireGuardMesh.class);
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration SETTLING = Duration.ofMillis(1500);
  private static final long RECONNECT_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final MeshMember member;
  private final Host host;
  private final Bird bird;
  private final Applier applier;
  private final Map<String, Tunnel> tunnels = new ConcurrentHashMap<>();
  private final Upkeep upkeep;
  private final Semaphore alarms = new Semaphore(0);
  private volatile boolean closed;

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
    upkeep = new Upkeep(member, host);
    bird = upkeep.bird;
    applier = upkeep.applier;
  }

  public MeshMember member() {
    return member;
  }

  /** Removes all that was set up. */
  public void tearDown() throws IOException, InterruptedException {
    applier.remove(member.hostAmid(Surroundings.NONE));
  }

  @Override
  public boolean checks() {
    return true;
  }

  /**
   * Takes what the node has stored. Call it before all else, so that a restart removes nothing that
   * is still wanted.
   */
  public void resume(List<Neighbour> neighbours, Roster roster) {
    upkeep.take(roster);
    for (Neighbour neighbour : neighbours) {
      try {
        upkeep.add(MeshPeer.of(neighbour));
      } catch (IOException unusable) {
        // It has no tunnel, and its link's first event says why.
      }
    }
  }

  public void follow(Roster roster) {
    if (upkeep.take(roster)) {
      alarms.release();
    }
  }

  /**
   * Gives a member its addresses and guards before it has a neighbour, and keeps them from then on.
   */
  public void start() throws InterruptedException {
    tend(true);
    Threads.daemons("mesh")
        .newThread(
            () -> {
              try {
                while (!closed) {
                  boolean alarmed = alarms.tryAcquire(1, TimeUnit.SECONDS);
                  alarms.drainPermits();
                  tend(alarmed);
                }
              } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
              }
              host.stopWatching();
            })
        .start();
  }

  void tend(boolean alarmed) throws InterruptedException {
    try {
      if (!closed && (alarmed || upkeep.isDue())) {
        host.watchFilter(alarms::release);
        upkeep.apply();
      }
    } catch (IOException | RuntimeException failed) {
      LOG.write(
          "The mesh cannot be set up, and 'reweave doctor' may say why: {}",
          Causes.describe(failed));
    }
  }

  /** The host stays as it is, and carries traffic. */
  @Override
  public void close() {
    closed = true;
    upkeep.end();
    host.stopWatching();
  }

  @Override
  public void up(Neighbour neighbour) throws IOException, InterruptedException {
    MeshPeer peer = MeshPeer.of(neighbour);
    Tunnel tunnel = new Tunnel(peer);
    retire(tunnels.get(peer.key()));
    synchronized (tunnel) {
      tunnels.put(peer.key(), tunnel);
      upkeep.add(peer);
      upkeep.apply();
      applier.apply(tunnel.link, peer);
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
      if (tunnel.inUse && host.nanoTime() - tunnel.connectedAt > RECONNECT_NANOS) {
        tunnel.connectedAt = host.nanoTime();
        applier.apply(tunnel.link, tunnel.peer);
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
    retire(tunnels.remove(neighbour.key()));
    applier.remove(member.linkTo(neighbour.key()));
    upkeep.remove(neighbour.key());
    alarms.release();
  }
}
