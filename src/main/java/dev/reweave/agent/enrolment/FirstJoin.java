package dev.reweave.agent.enrolment;

import static java.util.Objects.requireNonNull;

import dev.reweave.agent.store.FolderLocks;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.agent.store.StateStore;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Delivery;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The join of a folder in which no agent has run, so that a refusal is seen at once. The join is
 * stored before anything is sent, so that a command that was killed can go on with it.
 */
public record FirstJoin(NodeFolder folder) {
  /** Whether the folder's node has never run, and has no link yet. */
  public static boolean isOpenIn(Path path) throws IOException {
    StateStore store = new StateStore(path);
    return NodeFolder.exists(path)
        && !store.hasMovedToLog()
        && !FolderLocks.isHeld(path)
        && store.read().links().values().stream()
            .allMatch(link -> link.state() == Link.State.PENDING);
  }

  /** A join that has had no answer, and its sponsor. */
  public record Begun(Contact sponsor, Message.Join join) {}

  public Optional<Begun> begun() throws IOException {
    NodeState state = new StateStore(folder.path()).read();
    return Optional.ofNullable(state.membership().joining())
        .map(join -> new Begun(requireNonNull(state.links().get(join.link())).peer(), join));
  }

  /** Throws {@link Refusal} if the node could never link to this sponsor. */
  public void begin(Contact sponsor, Message.Join join) throws IOException {
    new StateStore(folder.path())
        .storeFirst(new Operator(FolderEdit.nodeIn(folder)).join(sponsor, join).node().stored());
  }

  /** Stores what the sponsor's reply means, and returns its answer. */
  public Optional<Message.Welcome> finish(Delivery reply) throws IOException {
    NodeState answered = FolderEdit.nodeIn(folder).receive(reply).node().stored();
    new StateStore(folder.path()).storeFirst(answered);
    if (!(reply.message() instanceof Message.Welcome welcome)) {
      return Optional.empty();
    }
    return Optional.of(
        welcome.self() == null || answered.membership().joining() == null
            ? welcome
            : new Message.Welcome(
                welcome.link(),
                "This node's authorities have yet to admit the sponsor. Present its signatures"
                    + " there.",
                null,
                true,
                null));
  }
}
