package dev.reweave.node;

import dev.reweave.host.LimitedLog;
import dev.reweave.node.HookProgram.Event;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Link;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the hook's side in line with the node's links: one connection for each peer, however many
 * links lead to it. Events for one peer run in turn, and those for different peers side by side.
 */
final class LinkHook implements AutoCloseable {
  private static final LimitedLog LOG = LimitedLog.forFaults(LinkHook.class);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

  private final HookProgram program;
  private final NodeFolder folder;
  private final Map<String, Connection> connections = new HashMap<>();

  /** Two lanes, so that no step waits behind the hooks that a start sets off. */
  private final ExecutorService forSteps;

  private final ThreadPoolExecutor forUpkeep;

  /** What the hook should have been told of a peer. */
  private record Goal(Event event, Contact peer) {
    boolean isMetBy(@Nullable Goal done) {
      return done != null
          && event == done.event
          && (event != Event.UP
              || (peer.address().equals(done.peer.address())
                  && peer.attributes().equals(done.peer.attributes())));
    }
  }

  private static final class Connection {
    final Map<String, Consumer<Boolean>> waiting = new LinkedHashMap<>();
    Goal wanted;
    @Nullable Goal tried;
    boolean succeeded;
    boolean running;
    boolean inStep;
    @Nullable Runnable task;
    long triedAt;

    Connection(Goal wanted) {
      this.wanted = wanted;
    }
  }

  /**
   * Connections from before a restart are taken down, unless the first {@link #follow} wants them.
   */
  LinkHook(HookProgram program, NodeFolder folder, int concurrency) throws IOException {
    forSteps = lane(concurrency);
    forUpkeep = lane(concurrency);
    this.program = program;
    this.folder = folder;
    folder
        .hookedPeers()
        .forEach(peer -> connections.put(peer.key(), new Connection(new Goal(Event.DOWN, peer))));
  }

  private static ThreadPoolExecutor lane(int threads) {
    ThreadPoolExecutor lane =
        new ThreadPoolExecutor(
            threads,
            threads,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            task -> new Thread(task, "hook"));
    lane.allowCoreThreadTimeOut(true);
    return lane;
  }

  /** Takes the links that should be carried, and starts whatever that calls for. */
  synchronized void follow(List<Link> links) {
    for (Connection connection : connections.values()) {
      connection.wanted = new Goal(Event.DOWN, connection.wanted.peer);
      connection.inStep = false;
    }
    for (Link link : links) {
      Goal goal =
          new Goal(link.state() == Link.State.RETIRING ? Event.RETIRING : Event.UP, link.peer());
      Connection connection =
          connections.computeIfAbsent(link.peer().key(), key -> new Connection(goal));
      connection.wanted = connection.wanted.event == Event.UP ? connection.wanted : goal;
      connection.inStep |= link.pin() != null;
    }
    connections.values().forEach(this::advance);
  }

  /**
   * Calls back, with whether it succeeded, once the hook has caught up on a peer: at once, or later
   * from another thread. A later call on the same topic replaces one that still waits.
   */
  void whenCaughtUp(String peerKey, String topic, Consumer<Boolean> then) {
    boolean succeeded;
    synchronized (this) {
      Connection connection = connections.get(peerKey);
      if (connection != null && connection.running) {
        connection.waiting.put(topic, then);
        return;
      }
      succeeded = connection == null || connection.succeeded;
    }
    then.accept(succeeded);
  }

  private void advance(Connection connection) {
    // A step that comes to need a hook takes it out of the slow lane, if it still waits there.
    boolean promoted =
        connection.running
            && connection.inStep
            && connection.task != null
            && forUpkeep.remove(connection.task);
    boolean retry =
        !connection.succeeded
            && connection.wanted.event != Event.RETIRING
            && System.nanoTime() - connection.triedAt > RETRY_NANOS;
    boolean due = !connection.running && (retry || !connection.wanted.isMetBy(connection.tried));
    if ((promoted || due) && !forSteps.isShutdown()) {
      connection.running = true;
      Goal goal = connection.wanted;
      connection.task = () -> run(connection, goal);
      (connection.inStep ? forSteps : forUpkeep).execute(connection.task);
    }
  }

  private void run(Connection connection, Goal goal) {
    boolean succeeded = false;
    try {
      // Noted first, so that a crash cannot leave a connection that no one takes down.
      storePeers();
      succeeded = program.run(goal.event, goal.peer);
    } catch (IOException | InterruptedException failed) {
      LOG.write("The hook did not run: {}", failed.toString());
    }
    for (Consumer<Boolean> then : finish(connection, goal, succeeded)) {
      then.accept(succeeded);
    }
  }

  private synchronized List<Consumer<Boolean>> finish(
      Connection connection, Goal goal, boolean succeeded) {
    connection.tried = goal;
    connection.succeeded = succeeded;
    connection.triedAt = System.nanoTime();
    connection.running = false;
    advance(connection);
    if (connection.running) {
      return List.of();
    }
    if (succeeded && goal.event == Event.DOWN) {
      connections.remove(goal.peer.key());
      try {
        storePeers();
      } catch (IOException failed) {
        LOG.write("The next start will repeat this down: {}", failed.toString());
      }
    }
    List<Consumer<Boolean>> waiting = List.copyOf(connection.waiting.values());
    connection.waiting.clear();
    return waiting;
  }

  private synchronized void storePeers() throws IOException {
    folder.storeHookedPeers(
        connections.values().stream().map(connection -> connection.wanted.peer).toList());
  }

  @Override
  public synchronized void close() {
    forSteps.shutdownNow();
    forUpkeep.shutdownNow();
  }
}
