package dev.reweave.agent.mesh;

import dev.reweave.agent.links.LinkDriver;
import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.members.Roster;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.host.Threads;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * The link driver of the built-in mesh. It decides when a link is in use, and when the host needs
 * its {@link Upkeep}.
 */
public final class WireGuardMesh implements LinkDriver, AutoCloseable {
  private static final LimitedLog LOG = LimitedLog.forFaults(WireGuardMesh.class);
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration SETTLING = Duration.ofMillis(1500);
  private static final Path BOOT = Host.FOLDER.resolve("boot");

  private final MeshMember member;
  private final Host host;
  private final Executor bursts;
  private final Upkeep upkeep;
  private final Map<String, Tunnel> tunnels = new ConcurrentHashMap<>();
  private final Semaphore alarms = new Semaphore(0);
  private volatile boolean closed;

  public WireGuardMesh(MeshMember member) {
    this(member, new LinuxHost(), Threads.pool("link-loss", 8));
  }

  WireGuardMesh(MeshMember member, Host host, Executor bursts) {
    this.member = member;
    this.host = host;
    this.bursts = bursts;
    upkeep = new Upkeep(member, host);
  }

  public MeshMember member() {
    return member;
  }

  /** What the other members and the supervisor must know. Call it once, before the start. */
  public Map<String, String> attributes() {
    String boot = Secrets.fresh().substring(0, 8);
    try {
      boot = host.hasInterface(MeshNames.MEMBERS) ? host.read(BOOT).orElse(boot) : boot;
      host.keep(BOOT, boot);
    } catch (IOException unusable) {
      // Nor can the mesh be set up then, and its start says why.
    }
    return member.attributes(boot);
  }

  /** Removes all that was set up. */
  public void tearDown() throws IOException, InterruptedException {
    upkeep.applier.remove(member.hostAmid(Surroundings.NONE));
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
    Threads.daemons("mesh").newThread(this::keepTending).start();
  }

  private void keepTending() {
    try {
      while (!closed) {
        boolean alarmed = alarms.tryAcquire(1, TimeUnit.SECONDS);
        tend(alarms.drainPermits() > 0 || alarmed);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    host.stopWatching();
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
    Tunnel tunnel = new Tunnel(host, upkeep, peer, member.linkTo(peer.key()), bursts);
    Optional.ofNullable(tunnels.put(peer.key(), tunnel)).ifPresent(Tunnel::retire);
    tunnel.open();
    boolean answers =
        host.within(
            PATIENCE,
            () -> {
              tunnel.reconnectIfDue();
              return upkeep.bird.hasNeighbourOn(peer.link());
            });
    if (!answers) {
      throw new IOException(
          "the tunnel does not answer after "
              + PATIENCE.toSeconds()
              + " s. Let UDP port "
              + member.settings.port()
              + " in, or run 'reweave doctor'");
    }
    tunnel.price();
  }

  @Override
  public boolean checks() {
    return true;
  }

  @Override
  public Optional<Duration> check(Neighbour neighbour) throws IOException, InterruptedException {
    Tunnel tunnel = tunnels.get(neighbour.key());
    if (tunnel == null) {
      throw new IOException("it has no tunnel");
    }
    return Optional.of(tunnel.check());
  }

  @Override
  public Optional<Double> lossPercent(String peerKey) {
    return Optional.ofNullable(tunnels.get(peerKey)).flatMap(Tunnel::lossPercent);
  }

  @Override
  public void retiring(Neighbour neighbour) throws IOException, InterruptedException {
    Optional.ofNullable(tunnels.get(neighbour.key())).ifPresent(Tunnel::retire);
    String link = MeshNames.linkTo(neighbour.key());
    if (upkeep.bird.costOf(link).isEmpty()) {
      return;
    }
    upkeep.bird.setCost(link, Bird.RETIRING_COST);
    if (!host.within(PATIENCE, () -> staysUnused(link))) {
      throw new IOException("routes still use the tunnel after " + PATIENCE.toSeconds() + " s");
    }
  }

  /** While Babel settles, a route can come back to the link for a moment. */
  private boolean staysUnused(String link) throws IOException, InterruptedException {
    return !host.within(SETTLING, () -> upkeep.bird.routesOver(link));
  }

  @Override
  public void down(Neighbour neighbour) throws IOException, InterruptedException {
    Optional.ofNullable(tunnels.remove(neighbour.key())).ifPresent(Tunnel::retire);
    upkeep.applier.remove(member.linkTo(neighbour.key()));
    upkeep.remove(neighbour.key());
    alarms.release();
  }
}
