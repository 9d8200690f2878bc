package dev.reweave.supervisor.overlay;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Topology;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.springframework.stereotype.Component;

/**
 * Shares most of the heap out among large pieces of work, so that they wait or are refused in time.
 */
@Component
public class HeapBudget {
  /**
   * What planning holds at its peak, rounded up, for each node and for each link of source and
   * target.
   */
  private static final long PLANNING_NODE_BYTES = 400;

  private static final long PLANNING_LINK_BYTES = 250;

  /**
   * What a live plan holds besides, for each changed link and each doubling of the nodes. Its steps
   * follow paths, which in a well-connected overlay grow with the logarithm of its size.
   */
  private static final long LIVE_CHANGE_BYTES = 50;

  /** What it takes to load or draw topologies, and to store or send them. */
  private static final long HOLDING_NODE_BYTES = 120;

  private static final long HOLDING_LINK_BYTES = 48;

  /** How long a download waits for room before it is refused. */
  private static final Duration DOWNLOAD_PATIENCE = Duration.ofSeconds(30);

  private static final int KIB = 1024;

  private final int totalKib =
      (int)
          Math.min(
              Integer.MAX_VALUE,
              Math.max(8L << 20, Runtime.getRuntime().maxMemory() * 3 / 4 - (48L << 20)) / KIB);
  private final Semaphore free = new Semaphore(totalKib);

  /** When some work last found no room. */
  private volatile Instant lastShortage = Instant.EPOCH;

  /** One piece of work's share, which it gives back when it ends. */
  public final class Share implements AutoCloseable {
    private long bytes;
    private int heldKib;

    /**
     * For a request, which cannot wait while it holds a part: two of them could wait for each
     * other.
     */
    void growNow(long more) {
      bytes += more;
      requireFits(bytes);
      int kib = (int) (bytes / KIB) - heldKib;
      if (kib > 0 && !free.tryAcquire(kib)) {
        lastShortage = Instant.now();
        throw busy();
      }
      heldKib += kib;
    }

    /** Grows by what topologies of this size take, or refuses as BUSY or TOO_LARGE. */
    public void holdNow(int nodes, long links) {
      growNow(HOLDING_NODE_BYTES * nodes + HOLDING_LINK_BYTES * links);
    }

    @Override
    public void close() {
      free.release(heldKib);
    }
  }

  public Share emptyShare() {
    return new Share();
  }

  /**
   * Waits for the room to plan, by the nodes and by the links of source and target together. The
   * check may throw to end the wait.
   *
   * @param liveChanges the missing and excess links if the plan is live, or else 0
   */
  public Share awaitRoomToPlan(int nodes, long links, long liveChanges, Runnable check)
      throws InterruptedException {
    int doublings = Integer.SIZE - Integer.numberOfLeadingZeros(nodes);
    return awaitRoom(
        planningBytes(nodes, links) + LIVE_CHANGE_BYTES * liveChanges * doublings, check);
  }

  /** Waits for the room to hold topologies of this size; the check may throw to end the wait. */
  public Share awaitRoomToHold(int nodes, long links, Runnable check) throws InterruptedException {
    return awaitRoom(HOLDING_NODE_BYTES * nodes + HOLDING_LINK_BYTES * links, check);
  }

  /** The same for a request, which waits only for a while. */
  public Share awaitRoomToSend(int nodes, long links) throws InterruptedException {
    Instant deadline = Instant.now().plus(DOWNLOAD_PATIENCE);
    return awaitRoomToHold(
        nodes,
        links,
        () -> {
          if (Instant.now().isAfter(deadline)) {
            throw busy();
          }
        });
  }

  /** Whether some work has found no room within the last while. */
  public boolean wasShortWithin(Duration period) {
    return lastShortage.plus(period).isAfter(Instant.now());
  }

  private static Refusal busy() {
    return new Refusal(
        ErrorCode.BUSY, "Other large work holds the heap. Try again when it is done.");
  }

  private Share awaitRoom(long bytes, Runnable check) throws InterruptedException {
    requireFits(bytes);
    Share share = new Share();
    int kib = (int) (bytes / KIB);
    while (!free.tryAcquire(kib, 100, TimeUnit.MILLISECONDS)) {
      lastShortage = Instant.now();
      check.run();
    }
    share.heldKib = kib;
    return share;
  }

  public void requireRoomToPlan(Topology source, Topology target) {
    requireFits(planningBytes(source.nodeCount(), (long) source.linkCount() + target.linkCount()));
  }

  /** No target with more links could be planned, so a shape need not be drawn to find that out. */
  public int mostLinks() {
    return (int) Math.min(Integer.MAX_VALUE, (long) totalKib * KIB / PLANNING_LINK_BYTES);
  }

  private static long planningBytes(int nodes, long links) {
    return PLANNING_NODE_BYTES * nodes + PLANNING_LINK_BYTES * links;
  }

  private void requireFits(long bytes) {
    if (bytes / KIB > totalKib) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "This needs more than the "
              + totalKib / KIB
              + " MiB that the supervisor's heap has for work. Send less, or raise -Xmx.");
    }
  }
}
