package dev.reweave.agent.measuring;

import dev.reweave.agent.members.Member;
import dev.reweave.agent.members.MemberExchange;
import dev.reweave.agent.members.MeshRules;
import dev.reweave.agent.members.NodeExaminer;
import dev.reweave.agent.transport.Outbox;
import dev.reweave.host.Addresses;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.host.Threads;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Each second it asks at most one neighbour for contacts, and probes at most one member. In a mesh
 * it takes the contacts from the table of members.
 */
public final class Measurer implements AutoCloseable {
  private static final int PROBES_IN_BURST = 4;

  /** The pause between pages grows to this while they bring no news. */
  private static final long LONGEST_PAUSE_MILLIS = 16_000;

  private final LimitedLog faults = LimitedLog.forFaults(Measurer.class);
  private final Supplier<Node> node;
  private final NodeExaminer examiner;
  private final @Nullable MemberExchange members;
  private final Outbox outbox;
  private final Sample sample;
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(2, Threads.daemons("measure"));

  /** The last key that each neighbour has listed. */
  private final Map<String, String> cursors = new HashMap<>();

  private int turn;
  private int drawn;
  private long pause;
  private long askAt;

  public Measurer(
      Supplier<Node> node, Envelopes envelopes, @Nullable MemberExchange members, Outbox outbox) {
    this.node = node;
    examiner = new NodeExaminer(node, envelopes, MeshRules.NONE);
    this.members = members;
    this.outbox = outbox;
    sample = new Sample(node.get().settings().self().key());
    askAt = now();
  }

  /** Until then it only passes its neighbours' contacts on. */
  @SuppressWarnings("FutureReturnValueIgnored") // Closing ends both.
  public void start(boolean probes) {
    for (Runnable work :
        probes ? List.<Runnable>of(this::learn, this::probe) : List.<Runnable>of(this::learn)) {
      threads.scheduleWithFixedDelay(() -> attempt(work), 1, 1, TimeUnit.SECONDS);
    }
  }

  private void attempt(Runnable work) {
    try {
      if (node.get().causeOfHalt().isEmpty()
          && node.get().stored().membership().status() != Membership.Status.LEFT) {
        work.run();
      }
    } catch (RuntimeException fault) {
      faults.write("Measuring has failed, and goes on: {}", fault.toString());
    } catch (Error error) {
      Threads.reportAnyError(error);
    }
  }

  private static long now() {
    return TimeUnit.NANOSECONDS.toMillis(System.nanoTime());
  }

  private List<Contact> neighbours() {
    return node.get().stored().neighbours();
  }

  private void followNeighbours() {
    sample.follow(neighbours(), node.get().stored().membership().gone(), now());
  }

  private void learn() {
    List<Member> known = members == null ? List.of() : members.roster().members();
    for (int count = 0; count < Math.min(known.size(), Message.ContactPage.MOST); count++) {
      sample.offer(
          known.get(Math.floorMod(drawn++, known.size())).contact(), Measurer::hasAddress, now());
    }
    List<Contact> sources =
        neighbours().stream()
            .filter(
                neighbour ->
                    neighbour.hasSeal()
                        && (members == null || !MemberExchange.isSpokenBy(neighbour)))
            .toList();
    boolean changed =
        !cursors.keySet().equals(sources.stream().map(Contact::key).collect(Collectors.toSet()));
    if (sources.isEmpty() || (now() < askAt && !changed)) {
      return;
    }
    cursors.keySet().retainAll(sources.stream().map(Contact::key).toList());
    sources.forEach(source -> cursors.putIfAbsent(source.key(), ""));
    Contact source = sources.get(Math.floorMod(turn++, sources.size()));
    List<Contact> page = pageOf(source, cursors.getOrDefault(source.key(), ""));
    cursors.put(source.key(), page.isEmpty() ? "" : page.get(page.size() - 1).key());
    if (members != null) {
      members.onPage(source.key(), page);
    }
    boolean news =
        page.stream()
                .filter(
                    contact ->
                        sample.offer(
                            contact,
                            offered -> hasAddress(offered) && examiner.isMember(offered),
                            now()))
                .count()
            > 0;
    pause = news || changed ? 0 : Math.min(LONGEST_PAUSE_MILLIS, pause + 250);
    askAt = now() + pause;
  }

  private List<Contact> pageOf(Contact source, String after) {
    return outbox
        .ask(source, new Message.ListContacts(Secrets.fresh(), after))
        .map(
            reply ->
                reply.message() instanceof Message.ContactPage page
                    ? page.contacts()
                    : List.<Contact>of())
        .orElse(List.of());
  }

  private static boolean hasAddress(Contact contact) {
    return Addresses.faultOf(contact.address()).isEmpty();
  }

  private void probe() {
    followNeighbours();
    sample.due(now()).ifPresent(member -> sample.note(member.key(), burstTo(member), now()));
  }

  /**
   * The first probe may have to open the connection, and any may be delayed, so the lowest counts.
   */
  private OptionalDouble burstTo(Contact member) {
    double lowest = Double.MAX_VALUE;
    for (int sent = 0; sent < PROBES_IN_BURST; sent++) {
      Optional<Outbox.Reply> reply = outbox.ask(member, new Message.Probe(Secrets.fresh()));
      if (reply.isEmpty()) {
        return OptionalDouble.empty();
      }
      lowest = Math.min(lowest, Math.round(reply.get().roundTrip().toNanos() / 1e4) / 100.0);
    }
    return OptionalDouble.of(lowest);
  }

  /** Only a neighbour gets an answer. */
  public Optional<Message> answer(String from, Message.ListContacts request) {
    if (neighbours().stream().noneMatch(neighbour -> neighbour.key().equals(from))) {
      return Optional.empty();
    }
    followNeighbours();
    return Optional.of(new Message.ContactPage(request.nonce(), sample.pageAfter(request.after())));
  }

  /** In milliseconds, by the members' keys. */
  public Map<String, Double> roundTrips() {
    return sample.roundTrips();
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
