package dev.reweave.supervisor.agents;

import dev.reweave.primitive.Step;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Message;
import dev.reweave.supervisor.agents.transport.AgentTransport;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.util.Optional;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Signed calls to the agents of one overlay. */
public final class FleetClient {
  private static final Logger LOG = LoggerFactory.getLogger(FleetClient.class);

  final SortedMap<String, Member> members;

  private final Envelopes envelopes;
  private final AgentTransport transport;

  FleetClient(SortedMap<String, Member> members, Envelopes envelopes, AgentTransport transport) {
    this.members = members;
    this.envelopes = envelopes;
    this.transport = transport;
  }

  /** A stranger gets a key that no one has, so that the nodes can refuse it themselves. */
  public Step<Identity> identified(Step<String> step) {
    return step.map(
        name ->
            new Identity(
                name, Optional.ofNullable(members.get(name)).map(Member::key).orElse("unknown")));
  }

  /** A node's signed reply. Without one, what the node did is unknown. */
  public <T extends Message> Optional<T> ask(String node, Message request, Class<T> replyType) {
    return ask(memberNamed(node), request, replyType).join();
  }

  /** The same, without waiting. */
  public <T extends Message> void ask(
      String node, Message request, Class<T> replyType, Consumer<Optional<T>> onReply) {
    Future<?> unused = ask(memberNamed(node), request, replyType).thenAccept(onReply);
  }

  private Member memberNamed(String node) {
    Member member = members.get(node);
    if (member == null) {
      throw new Problem(ProblemCode.NOT_FOUND, "The overlay has no node '" + node + "'.");
    }
    return member;
  }

  <T extends Message> CompletableFuture<Optional<T>> ask(
      Member member, Message request, Class<T> replyType) {
    return transport
        .post(member.address(), envelopes.seal(member.key(), request))
        .thenApply(
            answer ->
                replyIn(answer, member, request).filter(replyType::isInstance).map(replyType::cast))
        .exceptionally(
            unanswered -> {
              LOG.debug("No answer from {}: {}", member.address(), unanswered.toString());
              return Optional.empty();
            });
  }

  private Optional<Message> replyIn(BoundedHttp.Answer answer, Member member, Message request) {
    try {
      if (answer.status() == 200) {
        return Optional.of(envelopes.openReply(answer.body(), member.key(), request).message());
      }
      if (answer.status() >= 400 && request instanceof Message.Survey) {
        LOG.warn(
            "{} refuses the supervisor: {}",
            member.address(),
            answer.body().lines().findFirst().orElse(""));
      }
    } catch (Envelopes.Invalid unanswered) {
      LOG.debug("No answer from {}: {}", member.address(), unanswered.toString());
    }
    return Optional.empty();
  }
}
