package dev.reweave.agent.runtime;

import dev.reweave.agent.links.Neighbour;
import dev.reweave.agent.members.MemberExchange;
import dev.reweave.agent.mesh.JoinCheck;
import dev.reweave.agent.mesh.WireGuardMesh;
import dev.reweave.agent.transport.Outbox;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.Operator;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/** A node's part in a WireGuard mesh: its table of members, and the host that follows that. */
public final class MeshSide implements AutoCloseable {

  private final WireGuardMesh mesh;
  private final DurableNode durable;
  private final MemberExchange members;

  public MeshSide(
      WireGuardMesh mesh, Path folder, DurableNode durable, Envelopes envelopes, Outbox outbox)
      throws IOException {
    this.mesh = mesh;
    this.durable = durable;
    members = new MemberExchange(folder, durable::node, envelopes, outbox, mesh.member());
    mesh.resume(
        durable.node().stored().links().values().stream()
            .map(link -> Neighbour.of(link.peer()))
            .toList(),
        members.roster());
  }

  public MemberExchange members() {
    return members;
  }

  /** Nothing for a request that is the state machine's to answer. */
  public Optional<Message> answer(String from, Message request) {
    if (request instanceof Message.Probe) {
      members.onProbe(from);
    }
    if (request instanceof Message.Listings told) {
      return members.answer(from, told);
    }
    return request instanceof Message.Join join && join.self().key().equals(from)
        ? objectionTo(join)
        : Optional.empty();
  }

  private Optional<Message> objectionTo(Message.Join join) {
    Node node = durable.node();
    if (node.stored().membership().invitations().getOrDefault(join.invitation(), 0L)
        <= System.currentTimeMillis()) {
      return Optional.empty();
    }
    Optional<Message.Welcome> refusal =
        new JoinCheck(mesh.member()).objectionTo(join, node, members.roster(), members.isFull());
    // As in rule J3, unless the same key is about to ask again.
    if (refusal.filter(welcome -> welcome.freeAddress() == null).isPresent()) {
      durable.apply(now -> new Operator(now).withdraw(join.invitation()));
    }
    return refusal.map(Message.class::cast);
  }

  public void start() throws InterruptedException {
    members.start(mesh::follow);
    if (durable.node().stored().membership().status() != Membership.Status.LEFT) {
      mesh.start();
    }
  }

  /** The command that has asked then removes the mesh, and nothing must put it back. */
  public void afterLeaving() {
    mesh.close();
  }

  @Override
  public void close() {
    members.close();
    mesh.close();
  }
}
