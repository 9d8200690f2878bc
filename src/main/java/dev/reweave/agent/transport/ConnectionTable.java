package dev.reweave.agent.transport;

import dev.reweave.host.LimitedLog;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Bounds a server's open connections. It never turns a new one away, which would let a flood lock
 * the node's neighbours out. It closes another instead: of those that have shown the least, the
 * oldest from the address that has the most.
 */
public final class ConnectionTable {
  /** Each may hold a request thread and a small message. */
  private static final int MOST_UNVERIFIED = 128;

  private final LimitedLog log = LimitedLog.forFaults(ConnectionTable.class);
  private final int capacity;
  private final Map<String, Connection> open = new HashMap<>();

  private record Connection(long network, BooleanSupplier isOpen, Runnable close) {}

  /** For each standing, the oldest first, with the network that each comes from. */
  private final Map<Standing, Map<String, Long>> byStanding = new EnumMap<>(Standing.class);

  /** What a connection has shown. */
  public enum Standing {
    /** Its present request has neither a partner's signature nor a token, or it has sent none. */
    UNVERIFIED,
    /** Its last request had one, and is answered. */
    IDLE,
    /** Such a request waits for its answer. */
    WAITING
  }

  public ConnectionTable(int capacity) {
    this.capacity = capacity;
  }

  /** How the other methods know a connection. */
  public static String nameOf(String remoteHost, int remotePort) {
    return remoteHost + ":" + remotePort;
  }

  public static String nameOf(InetSocketAddress remote) {
    return nameOf(remote.getAddress().getHostAddress(), remote.getPort());
  }

  public void opened(InetSocketAddress remote, BooleanSupplier isOpen, Runnable close) {
    // One host may have a whole /64 of IPv6.
    long network = ByteBuffer.wrap(Arrays.copyOf(remote.getAddress().getAddress(), 8)).getLong();
    synchronized (this) {
      open.put(nameOf(remote), new Connection(network, isOpen, close));
    }
    mark(nameOf(remote), Standing.UNVERIFIED);
  }

  private void forget(String remote) {
    open.remove(remote);
    byStanding.values().forEach(held -> held.remove(remote));
  }

  private boolean hasRoom() {
    return open.size() <= capacity && those(Standing.UNVERIFIED).size() <= MOST_UNVERIFIED;
  }

  public void mark(String remote, Standing standing) {
    excessAfter(remote, standing).ifPresent(Runnable::run);
  }

  /** A connection whose request had no credit keeps its place among the unverified. */
  public synchronized void answered(String remote) {
    Long network = those(Standing.WAITING).remove(remote);
    if (network != null) {
      those(Standing.IDLE).put(remote, network);
    }
  }

  private synchronized Optional<Runnable> excessAfter(String remote, Standing standing) {
    Connection connection = open.get(remote);
    if (connection == null) {
      return Optional.empty();
    }
    byStanding.values().forEach(held -> held.remove(remote));
    those(standing).put(remote, connection.network);
    if (!hasRoom()) {
      open.entrySet().stream()
          .filter(entry -> !entry.getValue().isOpen.getAsBoolean())
          .map(Map.Entry::getKey)
          .toList()
          .forEach(this::forget);
    }
    if (hasRoom()) {
      return Optional.empty();
    }
    int unverified = those(Standing.UNVERIFIED).size();
    // Some room stays for newcomers, or they could only push each other out.
    Standing weakest =
        unverified > Math.min(MOST_UNVERIFIED, capacity / 4)
            ? Standing.UNVERIFIED
            : those(Standing.IDLE).isEmpty() ? Standing.WAITING : Standing.IDLE;
    String dropped = oldestOfBusiestNetwork(those(weakest));
    if (weakest != Standing.IDLE) {
      log.write("Closed the connection from {}, since too many are open", dropped);
    }
    Optional<Runnable> close = Optional.ofNullable(open.get(dropped)).map(Connection::close);
    forget(dropped);
    return close;
  }

  private static String oldestOfBusiestNetwork(Map<String, Long> held) {
    Map<Long, Long> counts =
        held.values().stream()
            .collect(Collectors.groupingBy(Function.identity(), Collectors.counting()));
    Long most = Collections.max(counts.values());
    return held.entrySet().stream()
        .filter(entry -> most.equals(counts.get(entry.getValue())))
        .findFirst()
        .orElseThrow()
        .getKey();
  }

  private Map<String, Long> those(Standing standing) {
    return byStanding.computeIfAbsent(standing, first -> new LinkedHashMap<>());
  }
}
