package dev.reweave.agent.links;

import dev.reweave.primitive.Reason;
import dev.reweave.primitive.Verdict;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.LinkHealth;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Terms;
import dev.reweave.protocol.observed.Observations;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes a step wait for the link handlers, by holding messages back: a yes until the new link is
 * up, and confirmations until the old one has retired. The protocol allows any delay, so it knows
 * nothing of handlers.
 */
public final class StepGate {
  private static final int REMEMBERED_FAULTS = 16;

  private final @Nullable LinkEvents events;
  private final @Nullable StepChecks checks;
  private final Set<Observations.RetiringFault> retiringFaults = new LinkedHashSet<>();

  /** Pending links whose other end has proved itself. Only the node's lock touches it. */
  private final Set<String> votedFor = new HashSet<>();

  /** Without events, nothing is held back. */
  public StepGate(@Nullable LinkEvents events, @Nullable StepChecks checks, NodeState atStart) {
    this.checks = checks;
    this.events = events;
    // A vote from before the restart may stand, so its connection must not be taken down.
    atStart.links().values().stream()
        .filter(link -> events != null && events.knows(link.peer().key()))
        .forEach(link -> votedFor.add(link.id()));
  }

  /** Tells the handlers of the node's new state, and sends each message when it may go. */
  public void depart(Effects effects, Consumer<Effects.Send> send) {
    if (events == null) {
      effects.sends().forEach(send);
      return;
    }
    NodeState state = effects.node().stored();
    Map<String, Link> links = state.links();
    effects
        .sends()
        .forEach(out -> newLinkOf(out, links).ifPresent(link -> votedFor.add(link.id())));
    List<LinkHealth.Check> asked = checks == null ? List.of() : LinkHealth.askedBy(effects.node());
    asked.forEach(check -> votedFor.add(check.step()));
    votedFor.retainAll(links.keySet());
    events.follow(
        links.values().stream()
            .filter(link -> link.state() != Link.State.PENDING || votedFor.contains(link.id()))
            .toList(),
        state.transactions().keySet());
    if (checks != null) {
      checks.follow(asked, links.values());
    }
    for (Effects.Send out : effects.sends()) {
      Optional<Link> link = newLinkOf(out, links);
      if (link.isPresent() && out.message() instanceof Message.Vote vote) {
        events.whenCaughtUp(
            link.get().peer().key(),
            new LinkEvents.Topic(link.get().id(), "vote"),
            fault ->
                send.accept(fault.map(cause -> refusal(out, vote, link.get(), cause)).orElse(out)));
      } else if (out.message() instanceof Message.Confirmed confirmed) {
        confirm(
            events,
            Terms.id(out.toKey(), confirmed.number()),
            out.toKey(),
            state,
            () -> send.accept(out));
      } else {
        send.accept(out);
      }
    }
  }

  private static Effects.Send refusal(
      Effects.Send yes, Message.Vote vote, Link link, String cause) {
    Verdict failed =
        Verdict.rejected(
            Reason.HOOK_FAILED,
            "The link hook could not bring up the link to '" + link.peer().name() + "': " + cause);
    return new Effects.Send(
        yes.toKey(), null, new Message.Vote(vote.number(), false, failed, null, null));
  }

  /**
   * If the new link has gone down since the vote, no confirmation goes out, and the actor asks
   * again.
   */
  private void confirm(
      LinkEvents events, String step, String actorKey, NodeState state, Runnable send) {
    Map<String, Link> links = state.links();
    Runnable onceRetired =
        isRetiring(links.values(), actorKey)
            ? () ->
                events.whenCaughtUp(
                    actorKey,
                    new LinkEvents.Topic(step, "retired"),
                    afterRetiring(state, step, actorKey, send))
            : send;
    Link created = links.get(step);
    if (created == null) {
      onceRetired.run();
    } else {
      events.whenCaughtUp(
          created.peer().key(),
          new LinkEvents.Topic(step, "up"),
          fault -> {
            if (fault.isEmpty()) {
              onceRetired.run();
            }
          });
    }
  }

  /** Hands a message on when it may arrive. Only one about a step in flight can be made to wait. */
  public void arrive(Delivery delivery, Node node, Runnable handle) {
    if (events != null
        && delivery.message() instanceof Message.Confirmed confirmed
        && isRetiring(node.stored().links().values(), delivery.from())) {
      String step = Terms.id(node.settings().self().key(), confirmed.number());
      if (node.stored().transactions().containsKey(step)) {
        events.whenCaughtUp(
            delivery.from(),
            new LinkEvents.Topic(step, "confirmed"),
            afterRetiring(node.stored(), step, delivery.from(), handle));
      }
    } else {
      handle.run();
    }
  }

  /** The step goes on whatever the handlers say, but the supervisor is to hear of a fault. */
  private Consumer<Optional<String>> afterRetiring(
      NodeState state, String step, String peerKey, Runnable then) {
    Optional<String> order =
        Optional.ofNullable(state.transactions().get(step))
            .map(held -> held.terms().warrant().order().id());
    Optional<String> peer =
        state.links().values().stream()
            .filter(
                link ->
                    link.peer().key().equals(peerKey)
                        && step.equals(link.pin())
                        && link.state() == Link.State.RETIRING)
            .map(link -> link.peer().name())
            .findFirst();
    return fault -> {
      if (fault.isPresent() && order.isPresent() && peer.isPresent()) {
        remember(new Observations.RetiringFault(order.get(), peer.get(), fault.get()));
      }
      then.run();
    };
  }

  private synchronized void remember(Observations.RetiringFault fault) {
    if (retiringFaults.add(fault) && retiringFaults.size() > REMEMBERED_FAULTS) {
      retiringFaults.remove(retiringFaults.iterator().next());
    }
  }

  public synchronized List<Observations.RetiringFault> retiringFaults() {
    return List.copyOf(retiringFaults);
  }

  private static boolean isRetiring(Collection<Link> links, String peerKey) {
    return links.stream()
        .anyMatch(link -> link.peer().key().equals(peerKey) && link.state() == Link.State.RETIRING);
  }

  private static Optional<Link> newLinkOf(Effects.Send out, Map<String, Link> links) {
    return out.message() instanceof Message.Vote vote && vote.yes()
        ? Optional.ofNullable(links.get(Terms.id(out.toKey(), vote.number())))
        : Optional.empty();
  }
}
