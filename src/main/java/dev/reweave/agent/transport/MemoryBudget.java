package dev.reweave.agent.transport;

import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Shares out the heap that a node has to spare, so that no sum of messages, connections and stored
 * contacts can exhaust it. A small message is paid for by its connection, and so is never crowded
 * out. Whatever is larger takes a lease from one pool.
 */
public final class MemoryBudget {
  /** Nearly every honest message is smaller. */
  private static final int ALLOWANCE_BYTES = 8 << 10;

  /** A message is held as bytes, as text of up to two bytes a unit, and parsed. */
  private static final int COPIES = 4;

  /** A report is written, signed and sent, each time as text of up to two bytes a unit. */
  private static final int COPIES_OF_STATE = 8;

  /** A thread, a connection, the head of its answer, and two small messages. */
  private static final int BYTES_FOR_CALL = 64 << 10;

  private static final long LEAST_BYTES = 8L << 20;
  private static final long MOST_BYTES = 512L << 20;

  private final long spareBytes;
  private final int bytesForConnection;
  private final AtomicLong free;

  public MemoryBudget(long spareBytes, int bytesForConnection) {
    this.spareBytes = Math.max(LEAST_BYTES, Math.min(MOST_BYTES, spareBytes));
    this.bytesForConnection = bytesForConnection;
    free = new AtomicLong(poolBytes());
  }

  /** For a server that needs so many bytes at rest, and so many more for each connection. */
  public static MemoryBudget ofHeap(long bytesAtRest, int bytesForConnection) {
    return new MemoryBudget(Runtime.getRuntime().maxMemory() - bytesAtRest, bytesForConnection);
  }

  /** The connections that the server may have open. */
  public int connections() {
    return (int) (spareBytes * 2 / 5 / bytesForConnection);
  }

  /** Of those, the fetches that a relay may hold open. */
  int heldFetches() {
    return connections() * 2 / 3;
  }

  /**
   * The fetches that an outbound-only node may have open, in the place of the connections that no
   * one makes to it.
   */
  public int openFetches() {
    return (int) (spareBytes * 2 / 5 / BYTES_FOR_CALL);
  }

  /** The calls to other nodes that may be under way. */
  public int calls() {
    return (int) Math.min(512, spareBytes / 8 / BYTES_FOR_CALL);
  }

  /** The most that other nodes may put into the state. A report of it must fit the pool. */
  public long stateBytes() {
    return poolBytes() / COPIES_OF_STATE;
  }

  private long poolBytes() {
    return spareBytes / 4;
  }

  /** For what goes with one connection or call. */
  public Lease lease() {
    return new Lease(ALLOWANCE_BYTES);
  }

  /** For what outlives its connection. */
  Lease leaseWithoutAllowance() {
    return new Lease(0);
  }

  /** The share of one exchange, which grows as its bytes come. */
  public final class Lease implements AutoCloseable {
    private final int allowance;
    private long taken;
    private boolean closed;

    private Lease(int allowance) {
      this.allowance = allowance;
    }

    /** Makes room for a message of so many bytes, or throws a {@link Refusal}. */
    public synchronized void cover(long bytes) {
      long more = Math.min(poolBytes(), COPIES * (bytes - allowance)) - taken;
      if (more > 0) {
        if (closed || free.getAndUpdate(left -> left < more ? left : left - more) < more) {
          throw new Refusal(ErrorCode.BUSY, "This node is handling other large messages.");
        }
        taken += more;
      }
    }

    /** The same for a report of a state of so many bytes. */
    public void coverReport(long stateBytes) {
      cover(stateBytes <= allowance ? stateBytes : stateBytes * COPIES_OF_STATE / COPIES);
    }

    @Override
    public synchronized void close() {
      free.addAndGet(taken);
      taken = 0;
      closed = true;
    }
  }
}
