package dev.reweave.supervisor.agents;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.primitive.Step;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Envelopes;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Message;
import dev.reweave.supervisor.agents.transport.AgentTransport;
import dev.reweave.web.BoundedHttp;
import dev.reweave.web.Problem;
import dev.reweave.web.ProblemCode;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Signed calls to the agents of one overlay. */
public final class FleetClient {
  private static final Logger LOG = LoggerFactory.getLogger(FleetClient.class);
  private static final LimitedLog FAULTS = LimitedLog.forFaults(FleetClient.class);

  final SortedMap<String, Member> members;

  /** Why a node gave no reply, where there is more to say than that it is away. */
  final Map<String, String> troubles = new ConcurrentHashMap<>();

  /** The nodes that say that they are one of two copies. */
  final Set<String> halted = ConcurrentHashMap.newKeySet();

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
  @SuppressWarnings("FutureReturnValueIgnored") // A failed call completes as an empty reply.
  public <T extends Message> void ask(
      String node, Message request, Class<T> replyType, Consumer<Optional<T>> onReply) {
    ask(memberNamed(node), request, replyType).thenAccept(onReply);
  }

  boolean knowsElsewhere(Member other) {
    Member known = members.get(other.name());
    return known != null
        && known.key().equals(other.key())
        && !known.address().equals(other.address());
  }

  void follow(Collection<Member> found) {
    found.forEach(member -> members.replace(member.name(), member));
  }

  boolean isGenuine(Contact contact) {
    return envelopes.isGenuine(contact);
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
              if (Causes.isPlainSilence(unanswered)) {
                LOG.debug("No answer from {}: {}", member.address(), unanswered.toString());
              } else {
                noteTrouble(member, "The call failed: " + Causes.describe(unanswered) + ".");
              }
              return Optional.empty();
            });
  }

  private Optional<Message> replyIn(BoundedHttp.Answer answer, Member member, Message request) {
    try {
      if (answer.status() == 200) {
        return Optional.of(envelopes.openReply(answer.body(), member.key(), request).message());
      }
      if (answer.status() == HttpStatus.CONFLICT.value()) {
        halted.add(member.name());
      }
      if (answer.status() >= 300) {
        noteTrouble(member, "Its address answers " + answer.status() + detailIn(answer.body()));
      }
    } catch (Envelopes.Invalid invalid) {
      noteTrouble(member, "Its reply is refused: " + invalid.getMessage());
    }
    return Optional.empty();
  }

  private static String detailIn(String problem) {
    try {
      JsonNode detail = JsonMapper.shared().readTree(problem).path("detail");
      return detail.isString() ? ": " + detail.asString() : ".";
    } catch (JacksonException notJson) {
      return ".";
    }
  }

  private void noteTrouble(Member member, String cause) {
    troubles.put(member.name(), LimitedLog.oneLine(cause));
    FAULTS.write("No reply from '{}' at {}. {}", member.name(), member.address(), cause);
  }
}
