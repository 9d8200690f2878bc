package dev.reweave.agent.links;

import dev.reweave.agent.store.HookedPeers;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Records;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the handlers' side in line with the node's links: one connection for each peer, however
 * many links lead to it. Events for one peer run in turn, and those for different peers side by
 * side.
 */
public final class LinkEvents implements AutoCloseable {
  private static final LimitedLog LOG = LimitedLog.forFaults(LinkEvents.class);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

  /** Former peers whose connections are not yet down. Each takes memory, and a place in a file. */
  static final int MOST_LEFTOVERS = 128;

  private final Handlers handlers;
  private final HookedPeers stored;
  private final Map<String, Connection> connections = new LinkedHashMap<>();

  /** Two lanes, so that no step waits behind the events that a start sets off. */
  private final ThreadPoolExecutor forSteps;

  private final ThreadPoolExecutor forUpkeep;
  private boolean upkeepBegun;

  /** What the handlers should have been told of a peer. */
  private record Goal(Handlers.Event event, Contact peer) {
    boolean isMetBy(@Nullable Goal done) {
      return done != null
          && event == done.event
          && (event != Handlers.Event.UP
              || (peer.address().equals(done.peer.address())
                  && peer.attributes().equals(done.peer.attributes())));
    }
  }

  /** What a waiter waits for. It is dropped with its step. */
  record Topic(String step, String what) {}

  private static final class Connection {
    final Map<Topic, Consumer<Optional<String>>> waiting = new LinkedHashMap<>();
    Goal wanted;
    @Nullable Goal tried;
    Optional<String> fault = Optional.empty();
    boolean mayBeUp;
    boolean inStep;

    /** Queued or running. */
    @Nullable Runnable task;

    long triedAt;

    Connection(Goal wanted) {
      this.wanted = wanted;
    }

    boolean isLeftover() {
      return wanted.event == Handlers.Event.DOWN;
    }
  }

  /**
   * Connections from before a restart are taken down, unless the first {@link #follow} wants them.
   */
  public LinkEvents(Handlers handlers, HookedPeers stored, int concurrency) throws IOException {
    this.handlers = handlers;
    this.stored = stored;
    forSteps = Threads.pool("link-events", concurrency);
    forUpkeep = Threads.pool("link-events", concurrency);
    for (Contact peer : stored.read()) {
      connections.computeIfAbsent(
                  peer.key(), key -> new Connection(new Goal(Handlers.Event.DOWN, peer)))
              .mayBeUp =
          true;
    }
  }

  synchronized boolean knows(String peerKey) {
    return connections.containsKey(peerKey);
  }

  /**
   * Empty until the handlers have been told that the peer's link is up, and while it is being
   * retired.
   */
  synchronized Optional<Handlers.CheckResult> outcomeOfUp(String peerKey) {
    return Optional.ofNullable(connections.get(peerKey))
        .filter(
            connection ->
                connection.wanted.event == Handlers.Event.UP
                    && connection.wanted.isMetBy(connection.tried))
        .map(
            connection ->
                new Handlers.CheckResult(
                    connection
                        .fault
                        .map(cause -> "the link hook could not bring it up: " + cause)
                        .orElse(null),
                    null));
  }

  /** Until then only steps set events off, so that a node can first hear that it was evicted. */
  public synchronized void beginUpkeep() {
    upkeepBegun = true;
    connections.values().forEach(this::advance);
  }

  /**
   * Takes the links that should be carried and the steps in flight, and starts whatever that calls
   * for.
   */
  synchronized void follow(List<Link> links, Set<String> steps) {
    for (Connection connection : connections.values()) {
      connection.wanted = new Goal(Handlers.Event.DOWN, connection.wanted.peer);
      connection.inStep = false;
      connection.waiting.keySet().removeIf(topic -> !steps.contains(topic.step));
    }
    for (Link link : links) {
      Goal goal =
          new Goal(
              link.state() == Link.State.RETIRING ? Handlers.Event.RETIRING : Handlers.Event.UP,
              link.peer());
      Connection connection =
          connections.computeIfAbsent(link.peer().key(), key -> new Connection(goal));
      connection.wanted = connection.wanted.event == Handlers.Event.UP ? connection.wanted : goal;
      connection.inStep |= link.pin() != null;
    }
    connections
        .values()
        .removeIf(
            connection ->
                connection.isLeftover()
                    && !connection.mayBeUp
                    && (connection.task == null || withdraw(connection)));
    giveUpExcessLeftovers();
    connections.values().forEach(this::advance);
  }

  /** A peer can choose attributes on which a handler's down fails for ever. */
  private void giveUpExcessLeftovers() {
    long excess = leftovers() - MOST_LEFTOVERS + 1;
    for (Iterator<Connection> all = connections.values().iterator();
        excess > 0 && all.hasNext(); ) {
      Connection connection = all.next();
      if (connection.isLeftover()
          && connection.wanted.isMetBy(connection.tried)
          && (connection.task == null || withdraw(connection))) {
        LOG.write(
            "Gave up taking the connection to {} down, since too many others fail too",
            Records.write(connection.wanted.peer.name()));
        all.remove();
        excess--;
      }
    }
  }

  private long leftovers() {
    return connections.values().stream().filter(Connection::isLeftover).count();
  }

  /**
   * Calls back, with any fault, once the handlers have caught up on a peer: at once, or later from
   * another thread. A later call on the same topic replaces one that still waits.
   */
  void whenCaughtUp(String peerKey, Topic topic, Consumer<Optional<String>> then) {
    Optional<String> fault;
    synchronized (this) {
      Connection connection = connections.get(peerKey);
      if (connection != null
          && (connection.task != null || !connection.wanted.isMetBy(connection.tried))) {
        connection.waiting.put(topic, then);
        return;
      }
      fault = connection == null ? Optional.empty() : connection.fault;
    }
    then.accept(fault);
  }

  private void advance(Connection connection) {
    // A step that comes to need an event takes it out of the slow lane, if it still waits there.
    boolean promoted =
        connection.inStep && connection.task != null && forUpkeep.remove(connection.task);
    boolean retry =
        connection.fault.isPresent()
            && connection.wanted.event != Handlers.Event.RETIRING
            && System.nanoTime() - connection.triedAt > RETRY_NANOS;
    boolean due =
        connection.task == null && (retry || !connection.wanted.isMetBy(connection.tried));
    // New peers wait while the handlers are behind with taking former ones down.
    if (promoted
        || (due
            && (upkeepBegun || connection.inStep)
            && (connection.mayBeUp || leftovers() < MOST_LEFTOVERS))) {
      connection.task = () -> run(connection);
      (connection.inStep ? forSteps : forUpkeep).execute(connection.task);
    }
  }

  private boolean withdraw(Connection connection) {
    return forSteps.remove(connection.task) || forUpkeep.remove(connection.task);
  }

  private void run(Connection connection) {
    Goal goal;
    synchronized (this) {
      goal = connection.wanted;
      connection.mayBeUp = true;
    }
    // Noted first, so that a crash cannot leave a connection that no one takes down.
    Optional<String> fault = storePeers().or(() -> handlers.tell(goal.event, goal.peer));
    finish(connection, goal, fault).forEach(then -> then.accept(fault));
  }

  private synchronized List<Consumer<Optional<String>>> finish(
      Connection connection, Goal goal, Optional<String> fault) {
    connection.tried = goal;
    connection.fault = fault;
    connection.triedAt = System.nanoTime();
    connection.task = null;
    advance(connection);
    if (!connection.wanted.isMetBy(goal)) {
      return List.of();
    }
    if (fault.isEmpty() && goal.event == Handlers.Event.DOWN) {
      connections.remove(goal.peer.key(), connection);
      storePeers();
    }
    List<Consumer<Optional<String>>> waiting = List.copyOf(connection.waiting.values());
    connection.waiting.clear();
    return waiting;
  }

  private synchronized Optional<String> storePeers() {
    try {
      if (!forSteps.isShutdown()) {
        stored.store(
            connections.values().stream().map(connection -> connection.wanted.peer).toList());
      }
      return Optional.empty();
    } catch (IOException failed) {
      LOG.write("The node cannot note its connections: {}", Causes.describe(failed));
      return Optional.of("the node cannot write to its folder");
    }
  }

  @Override
  public synchronized void close() {
    forSteps.shutdownNow();
    forUpkeep.shutdownNow();
  }
}
