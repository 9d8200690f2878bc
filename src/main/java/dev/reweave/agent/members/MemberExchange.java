package dev.reweave.agent.members;

import dev.reweave.agent.transport.Outbox;
import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Listing;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.SigningKey;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Runs a node's {@link Directory}: it sends its messages, stores its table, and publishes the
 * {@link Roster}.
 */
public final class MemberExchange implements AutoCloseable {
  /**
   * The most members of a mesh. A table that a flood has filled then still fits the agent's heap of
   * 64 MB.
   */
  public static final int LIMIT = 1200;

  private static final long TICK_MILLIS = 250;

  /** Only links have changed, which the neighbours would tell again. */
  private static final long LAZY_STORE_MILLIS = 30_000;

  private final LimitedLog faults = LimitedLog.forFaults(MemberExchange.class);
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(3, Threads.daemons("members"));
  private final Supplier<Node> node;
  private final Outbox outbox;
  private final NodeExaminer examiner;
  private final MemberFile file;
  private final Directory directory;
  private final Contests contests;

  /** The wall clock may jump, so it is read once. */
  private final long epochOffset =
      System.currentTimeMillis() - TimeUnit.NANOSECONDS.toMillis(System.nanoTime());

  private volatile Roster roster;
  private List<Object> rosterOf = List.of();
  private long storedVersion = -1;
  private long storedAt;

  public MemberExchange(
      Path folder, Supplier<Node> node, Envelopes envelopes, Outbox outbox, MeshRules mesh)
      throws IOException {
    this.node = node;
    this.outbox = outbox;
    examiner = new NodeExaminer(node, envelopes, mesh);
    file = new MemberFile(folder);
    Collection<Link> links = node.get().stored().links().values();
    directory =
        new Directory(
            node.get().contact(),
            links.size() == 1 ? links.iterator().next().peer().key() : "",
            file.read(),
            examiner,
            LIMIT,
            envelopes::signed,
            new SecureRandom()::nextLong,
            now());
    contests =
        new Contests(
            former -> outbox.answers(former, new Message.Probe(Secrets.fresh())), this::now);
    roster = Roster.of(directory.table.entries(), gone(), examiner.hasAuthorities());
  }

  private long now() {
    return epochOffset + TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  private Set<String> gone() {
    return node.get().stored().membership().gone();
  }

  /** Call it once the node's start is stored, since its listing has the start's revision. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing ends them.
  public void start(Consumer<Roster> watcher) {
    threads.scheduleWithFixedDelay(
        () -> attempt(this::tick), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
    threads.scheduleWithFixedDelay(
        () -> attempt(() -> publish(watcher)), 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
    threads.scheduleWithFixedDelay(() -> attempt(this::decideContests), 5, 5, TimeUnit.SECONDS);
  }

  private void attempt(Runnable work) {
    try {
      work.run();
    } catch (RuntimeException fault) {
      faults.write("The exchange of members has failed, and goes on: {}", fault.toString());
    } catch (Error error) {
      Threads.reportAnyError(error);
    }
  }

  private synchronized void tick() {
    Node now = node.get();
    if (now.causeOfHalt().isEmpty()) {
      Membership membership = now.stored().membership();
      boolean hasLeft = membership.status() == Membership.Status.LEFT;
      send(
          directory.follow(
              new Directory.Place(
                  now.contact(),
                  hasLeft
                      ? Stream.ofNullable(membership.lastNeighbour()).toList()
                      : now.stored().neighbours(),
                  membership.gone(),
                  hasLeft),
              now()));
    }
  }

  private void send(List<Effects.Send> due) {
    due.forEach(send -> outbox.send(send, this::onReply));
  }

  private synchronized void onReply(Delivery reply) {
    if (reply.message() instanceof Message.Listed listed) {
      directory.gossip.onListed(reply.from(), listed, now());
      send(directory.gossip.due(now()));
    }
  }

  public synchronized Optional<Message> answer(String from, Message.Listings told) {
    Optional<Message> reply = directory.onListings(from, told, now());
    reply.ifPresent(given -> send(directory.gossip.due(now())));
    return reply;
  }

  /** Whether a neighbour passes listings on, and so need not be asked for contacts. */
  public static boolean isSpokenBy(Contact neighbour) {
    return Gossip.isSpokenBy(neighbour);
  }

  /** Takes the contacts that any other has passed on. */
  public synchronized void onPage(String from, List<Contact> page) {
    directory.onPage(
        from,
        page.stream().filter(contact -> SigningKey.isPublicKey(contact.key())).toList(),
        now());
  }

  public synchronized void onProbe(String from) {
    directory
        .table
        .find(Listing.idOf(from))
        .filter(row -> row.entry.contact().key().equals(from))
        .ifPresent(row -> contests.heard(from));
  }

  /**
   * A roster is stored before it is used, so that a restart takes no member away. A full disk only
   * costs that.
   */
  private void publish(Consumer<Roster> watcher) {
    List<Entry> entries;
    long version;
    List<Object> basis;
    synchronized (this) {
      version = directory.table.version();
      basis = List.of(directory.table.versionOfMembers(), gone().size(), examiner.hasAuthorities());
      // A millisecond for each place bounds the share of time that a flood of changes takes.
      if (basis.equals(rosterOf)
          ? version == storedVersion || now() - storedAt < LAZY_STORE_MILLIS
          : now() - storedAt < directory.table.places()) {
        return;
      }
      entries = directory.table.entries();
    }
    storedAt = now();
    try {
      file.write(entries);
      storedVersion = version;
    } catch (IOException failed) {
      faults.write("The table of members cannot be stored: {}", Causes.describe(failed));
    }
    if (!basis.equals(rosterOf)) {
      rosterOf = basis;
      roster = Roster.of(entries, gone(), examiner.hasAuthorities());
      watcher.accept(roster);
    }
  }

  private void decideContests() {
    List<String> losers = contests.decide(roster.contested());
    synchronized (this) {
      losers.forEach(directory.table::forfeit);
    }
  }

  public Roster roster() {
    return roster;
  }

  public synchronized boolean isFull() {
    return directory.table.isFull();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
