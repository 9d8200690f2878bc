package dev.reweave.node;

import dev.reweave.primitive.Reason;
import dev.reweave.primitive.Verdict;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.Terms;
import dev.reweave.web.FolderLock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Makes a step wait for the link hook, by holding messages back: a yes until the new link is up,
 * and confirmations until the old one has retired. The protocol allows any delay, so it knows
 * nothing of hooks.
 */
@Component
class HookGate implements AutoCloseable {
  private final @Nullable LinkHook hook;

  /** Pending links whose other end has proved itself. Only the node's lock touches it. */
  private final Set<String> votedFor = new HashSet<>();

  HookGate(NodeFolder folder, FolderLock lockedFirst, AgentSettings settings, Contact self)
      throws IOException {
    Path program =
        settings.hook().isEmpty() ? null : folder.path().resolve(settings.hook()).toAbsolutePath();
    if (program != null && !Files.isExecutable(program)) {
      throw new IOException(
          "reweave.node.hook must be an executable file, and " + program + " is not.");
    }
    hook =
        program == null
            ? null
            : new LinkHook(
                new HookProgram(program, settings.hookTimeout(), self),
                folder,
                settings.hookConcurrency());
    // A vote from before the restart may stand, so its connection must not be taken down.
    Set<String> hooked =
        folder.hookedPeers().stream().map(Contact::key).collect(Collectors.toSet());
    folder.state().links().values().stream()
        .filter(link -> hooked.contains(link.peer().key()))
        .forEach(link -> votedFor.add(link.id()));
  }

  /** Tells the hook of the node's new state, and sends each message when it may go. */
  void depart(Effects effects, Consumer<Effects.Send> send) {
    if (hook == null) {
      effects.sends().forEach(send);
      return;
    }
    Map<String, Link> links = effects.node().stored().links();
    effects
        .sends()
        .forEach(out -> newLinkOf(out, links).ifPresent(link -> votedFor.add(link.id())));
    votedFor.retainAll(links.keySet());
    hook.follow(
        links.values().stream()
            .filter(link -> link.state() != Link.State.PENDING || votedFor.contains(link.id()))
            .toList());
    for (Effects.Send out : effects.sends()) {
      Optional<Link> link = newLinkOf(out, links);
      if (link.isPresent() && out.message() instanceof Message.Vote vote) {
        Verdict failed =
            Verdict.rejected(
                Reason.HOOK_FAILED,
                "The link hook could not bring up the link to '"
                    + link.get().peer().name()
                    + "'. The node's log has more.");
        hook.whenCaughtUp(
            link.get().peer().key(),
            link.get().id(),
            up ->
                send.accept(
                    up
                        ? out
                        : new Effects.Send(
                            out.toKey(),
                            null,
                            new Message.Vote(vote.number(), false, failed, null))));
      } else if (out.message() instanceof Message.Confirmed confirmed) {
        confirm(hook, confirmed, out.toKey(), links, () -> send.accept(out));
      } else {
        send.accept(out);
      }
    }
  }

  /**
   * If the new link has gone down since the vote, no confirmation goes out, and the actor asks
   * again.
   */
  private static void confirm(
      LinkHook hook,
      Message.Confirmed confirmed,
      String actorKey,
      Map<String, Link> links,
      Runnable send) {
    String id = Terms.id(actorKey, confirmed.number());
    Runnable onceRetired =
        isRetiring(links.values(), actorKey)
            ? () -> hook.whenCaughtUp(actorKey, "retired " + id, retired -> send.run())
            : send;
    Link created = links.get(id);
    if (created == null) {
      onceRetired.run();
    } else {
      hook.whenCaughtUp(
          created.peer().key(),
          "up " + id,
          up -> {
            if (up) {
              onceRetired.run();
            }
          });
    }
  }

  /** Hands a message on when it may arrive. */
  void arrive(Delivery delivery, Node node, Runnable handle) {
    if (hook != null
        && delivery.message() instanceof Message.Confirmed confirmed
        && isRetiring(node.stored().links().values(), delivery.from())) {
      hook.whenCaughtUp(delivery.from(), "got " + confirmed.topic(), retired -> handle.run());
    } else {
      handle.run();
    }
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

  @Override
  public void close() {
    if (hook != null) {
      hook.close();
    }
  }
}
