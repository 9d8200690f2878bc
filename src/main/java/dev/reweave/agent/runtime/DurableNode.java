package dev.reweave.agent.runtime;

import dev.reweave.agent.links.StepGate;
import dev.reweave.agent.store.StateSize;
import dev.reweave.agent.transport.Mailboxes;
import dev.reweave.agent.transport.MemoryBudget;
import dev.reweave.agent.transport.Outbox;
import dev.reweave.agent.transport.Rejections;
import dev.reweave.host.LimitedLog;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeSettings;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.Records;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Feeds the state machine one input at a time, and stores its state before anything leaves (rule
 * D1).
 */
public final class DurableNode {
  private static final Logger LOG = LoggerFactory.getLogger(DurableNode.class);

  /** With the keys that it refuses, an outbound-only node's report must pass a relay. */
  private static final int MOST_RELAYED_BYTES = Mailboxes.Caller.SUPERVISOR.maxAnswerBytes / 2;

  private final LimitedLog faults = LimitedLog.forFaults(DurableNode.class);
  private final StateSize sizes = new StateSize();
  private final FolderHealth disk;
  private final Outbox outbox;
  private final Rejections rejections;
  private final StepGate gate;
  private final long maxStateBytes;
  private final List<Consumer<Node>> watchers = new ArrayList<>();
  private volatile Node node;
  private volatile long stateBytes;
  private boolean closed;

  /** Differs from the node's state only until the start has been stored. */
  private NodeState onDisk;

  public DurableNode(
      NodeSettings settings,
      NodeState stored,
      FolderHealth disk,
      Outbox outbox,
      Rejections rejections,
      StepGate gate,
      MemoryBudget budget) {
    this.gate = gate;
    this.disk = disk;
    this.outbox = outbox;
    this.rejections = rejections;
    maxStateBytes =
        Math.min(
            budget.stateBytes(),
            settings.self().address().isEmpty()
                ? MOST_RELAYED_BYTES
                : Envelopes.MAX_REPORT_BYTES / 2);
    onDisk = stored;
    node = Node.started(settings, stored);
    stateBytes = sizes.of(stored);
  }

  public Node node() {
    return node;
  }

  long stateBytes() {
    return stateBytes;
  }

  /** Shows the node to a watcher now, and whenever its state has been stored. */
  public synchronized void watch(Consumer<Node> watcher) {
    watchers.add(watcher);
    watcher.accept(node);
  }

  void receive(Delivery delivery) {
    if (delivery.message() instanceof Message.Welcome welcome
        && welcome.refusal() != null
        && isAwaitedFrom(delivery.from(), welcome)) {
      faults.write("The sponsor refuses the join: {}", Records.write(welcome.refusal()));
    }
    if (delivery.message() instanceof Message.Join) {
      expireInvitations();
    }
    gate.arrive(delivery, node, () -> apply(current -> withinBudget(current.receive(delivery))));
  }

  /** Dropping the result is as if the message had been lost, which the protocol always allows. */
  private Effects withinBudget(Effects effects) {
    long bytes = sizes.of(effects.node().stored());
    if (bytes > maxStateBytes && bytes > stateBytes) {
      String cause =
          "This node has room for "
              + (maxStateBytes >> 10)
              + " KiB of its neighbours' contacts, and that is full. Remove links, evict a"
              + " neighbour with large attributes"
              + (maxStateBytes == MOST_RELAYED_BYTES
                  ? ", or give the node an address."
                  : ", or give java more with -Xmx.");
      rejections.noteMessage("MEMORY_LIMIT", "a partner", cause);
      throw new Refusal(ErrorCode.UNAVAILABLE, cause);
    }
    return effects;
  }

  public synchronized void apply(Function<Node, Effects> input) {
    if (closed) {
      throw new Refusal(ErrorCode.UNAVAILABLE, "This node is stopping.");
    }
    Effects effects = input.apply(node);
    Node next = effects.node();
    if (!next.stored().equals(onDisk)) {
      disk.store(next.stored());
      logNews(next);
      onDisk = next.stored();
      stateBytes = sizes.of(onDisk);
      watchers.forEach(watcher -> watcher.accept(next));
    }
    node = next;
    effects.judgements().forEach(rejections::note);
    gate.depart(effects, send -> outbox.send(send, this::receive));
  }

  /** What is due every few seconds. */
  public synchronized void doChores() {
    disk.check(node.stored());
    apply(Node::greet);
    expireInvitations();
  }

  /** After this nothing is written, so the folder's lock may go. */
  public synchronized void close() {
    closed = true;
  }

  private void logNews(Node next) {
    next.causeOfHalt().ifPresent(cause -> faults.write("{}", cause));
    if (!Objects.equals(next.stored().evictedBy(), onDisk.evictedBy())) {
      faults.write("This node has been evicted by {}", NodeHealth.evictorsIn(next.stored()));
    }
    next.credentials().decided().stream()
        .skip(node.credentials().decided().size())
        .forEach(
            decided ->
                LOG.info(
                    "A quorum of the authorities has signed {}",
                    Records.write(decided.statement())));
  }

  private boolean isAwaitedFrom(String sender, Message.Welcome welcome) {
    Link link = node.stored().links().get(welcome.link());
    return link != null && link.state() == Link.State.PENDING && link.peer().key().equals(sender);
  }

  private void expireInvitations() {
    if (!node.stored().membership().invitations().isEmpty()) {
      apply(current -> new Operator(current).expireInvitations(System.currentTimeMillis()));
    }
  }
}
