package dev.reweave.node;

import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeSettings;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.Records;
import dev.reweave.web.FolderLock;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Feeds the state machine one input at a time, and stores its state before anything leaves (rule
 * D1).
 */
@Component
class DurableNode implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(DurableNode.class);
  private static final long TICK_MILLIS = 250;
  private static final int PATIENCE_TICKS = 120;
  private static final int TICKS_BETWEEN_GREETINGS = 20;

  private final NodeFolder folder;
  private final Outbox outbox;
  private final LinkFeed feed;
  private final Rejections rejections;
  private final HookGate gate;
  private long ticks;
  private final ScheduledExecutorService clock =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "tick"));
  private volatile Node node;
  private volatile @Nullable Future<?> ticking;

  DurableNode(
      NodeFolder folder,
      FolderLock lockedFirst,
      AgentSettings settings,
      Outbox outbox,
      LinkFeed feed,
      Rejections rejections,
      Contact self,
      HookGate gate)
      throws IOException {
    this.gate = gate;
    this.folder = folder;
    this.outbox = outbox;
    this.feed = feed;
    this.rejections = rejections;

    node =
        Node.started(
            new NodeSettings(
                self,
                folder.charter().directed(),
                settings.supervisorKey(),
                settings.maxLinks(),
                PATIENCE_TICKS),
            folder.state());
    feed.publish(node);
  }

  Node node() {
    return node;
  }

  void receive(Delivery delivery) {
    if (delivery.message() instanceof Message.Welcome welcome && welcome.refusal() != null) {
      LOG.error("The sponsor refuses the join: {}", Records.write(welcome.refusal()));
    }
    if (delivery.message() instanceof Message.Join) {
      expireInvitations();
    }
    gate.arrive(delivery, node, () -> apply(current -> current.receive(delivery)));
  }

  synchronized void apply(Function<Node, Effects> input) {
    Effects effects = input.apply(node);
    if (!effects.node().stored().equals(node.stored())) {
      try {
        folder.store(effects.node().stored());
      } catch (IOException failed) {
        LOG.error("Cannot store the node's state, so the input is dropped: {}", failed.toString());
        throw new Problem(
            ProblemCode.UNAVAILABLE, "The node cannot write to its folder. Its log has the cause.");
      }
      feed.publish(effects.node());
    }
    node = effects.node();
    effects.judgements().forEach(rejections::note);
    gate.depart(effects, send -> outbox.send(send, this::receive));
  }

  @Override
  public void start() {
    ticking =
        clock.scheduleWithFixedDelay(this::tick, TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void stop() {
    clock.shutdown();
    ticking = null;
  }

  @Override
  public boolean isRunning() {
    return ticking != null;
  }

  private void expireInvitations() {
    apply(current -> new Operator(current).expireInvitations(System.currentTimeMillis()));
  }

  private void tick() {
    try {
      apply(Node::tick);
      if (ticks++ % TICKS_BETWEEN_GREETINGS == 0) {
        apply(Node::greet);
        expireInvitations();
      }
    } catch (RuntimeException fault) {
      LOG.warn("A tick failed, and the next will try again: {}", fault.toString());
    }
  }
}
