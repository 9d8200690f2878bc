package dev.reweave.agent.runtime;

import dev.reweave.agent.authority.Lines;
import dev.reweave.agent.authority.Receipt;
import dev.reweave.agent.enrolment.Redemption;
import dev.reweave.agent.store.NodeFolder;
import dev.reweave.agent.transport.Outbox;
import dev.reweave.host.LimitedLog;
import dev.reweave.host.Secrets;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Effects;
import dev.reweave.protocol.Invitation;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Membership;
import dev.reweave.protocol.Message;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.NodeState;
import dev.reweave.protocol.Operator;
import dev.reweave.protocol.trust.Certificate;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What only this node's operator may do. */
public final class MembershipActions {

  private static final int PROBES = 3;

  /** An outbound-only node may take this long to replace a connection that has died (rule R1). */
  private static final Duration TIME_TO_RECONNECT = Duration.ofSeconds(31);

  private static final long PATIENCE_MILLIS = 10_000;

  private final NodeFolder.Charter charter;
  private final DurableNode durable;
  private final Outbox outbox;
  private final OpenInvitations invitations;
  private final Runnable afterLeaving;

  /** The lines that authorities have printed. */
  public record Signatures(List<String> signatures) {}

  /** Asks a member to link itself to a sponsor. */
  public record JoinRequest(String invitation) {}

  /** Names the neighbour to evict. */
  public record EvictionRequest(String node, @Nullable Boolean force) {}

  /** Where the node stands after an action. */
  public record Standing(Membership.Status status, List<String> neighbours, boolean settling) {}

  public MembershipActions(
      NodeFolder.Charter charter,
      DurableNode durable,
      Outbox outbox,
      OpenInvitations invitations,
      Runnable afterLeaving) {
    this.afterLeaving = afterLeaving;
    this.invitations = invitations;
    this.charter = charter;
    this.durable = durable;
    this.outbox = outbox;
  }

  public Receipt present(Signatures request) {
    List<Certificate> signed =
        asRequestFault(() -> Lines.certificatesIn(linesIn(request), charter.overlayId()));
    Node before = durable.node();
    act(operator -> operator.present(signed));
    return Receipt.of(charter, before, durable.node(), signed);
  }

  private static List<String> linesIn(Signatures request) {
    List<String> lines =
        Stream.ofNullable(request.signatures()).flatMap(List::stream).map(String::valueOf).toList();
    if (lines.isEmpty()) {
      throw new IllegalArgumentException(
          "'signatures' must list the lines that the authorities have printed.");
    }
    return lines;
  }

  public Standing join(JoinRequest request) throws InterruptedException {
    Invitation invitation = asRequestFault(() -> parsed(String.valueOf(request.invitation())));
    if (durable.node().stored().links().values().stream()
        .anyMatch(
            link ->
                link.state() == Link.State.ACTIVE
                    && link.peer().id().equals(invitation.sponsor()))) {
      return standing();
    }
    Message.Join join = asRequestFault(() -> joinUnder(invitation));
    act(operator -> operator.join(invitation.sponsorContact(), join));
    if (!awaitState(state -> state.membership().joining() == null)) {
      throw new Refusal(
          ErrorCode.UNAVAILABLE,
          (durable.node().authorities() == null && invitation.authorities() == null
                  ? "The sponsor"
                  : "One of the two lacks its admission, or the sponsor")
              + " does not answer at "
              + invitation.address()
              + ". This node keeps trying, until you evict '"
              + invitation.sponsor()
              + "'.");
    }
    if (!durable.node().stored().links().containsKey(join.link())) {
      throw new Refusal(
          ErrorCode.INVALID_STATE, "The sponsor refused. " + causeOfRefusal(invitation, join));
    }
    return standing();
  }

  /**
   * The state machine keeps no refusal. Asking again can make no link (rule J3), and a key that is
   * gone hears the same words.
   */
  private String causeOfRefusal(Invitation invitation, Message.Join join) {
    return outbox.ask(invitation.sponsorContact(), join).map(Outbox.Reply::message).orElse(null)
                instanceof Message.Welcome welcome
            && welcome.refusal() != null
        ? LimitedLog.oneLine(welcome.refusal())
            + " A sponsor also refuses if it has no room, or knows this name."
        : "The invitation is used or expired, or the sponsor has no room or knows this name. Ask"
            + " for a new one.";
  }

  private Message.Join joinUnder(Invitation invitation) {
    Contact self = durable.node().settings().self();
    Redemption redemption =
        new Redemption(
            invitation,
            self,
            request -> outbox.ask(invitation.sponsorContact(), request).map(Outbox.Reply::message));
    Message.Join join = redemption.newJoin();
    try {
      if (!redemption.open(join)) {
        throw new Refusal(
            ErrorCode.UNAVAILABLE,
            "The sponsor does not answer at "
                + invitation.address()
                + ", so nothing was done. Try again.");
      }
      return join;
    } catch (IOException unsent) {
      throw new UncheckedIOException(unsent);
    }
  }

  public Standing leave() throws InterruptedException {
    act(Operator::leave);
    invitations.forManyHosts().voidIfLeaving();
    if (durable.node().stored().membership().policyWaived() != null
        && standing().neighbours().size() > 1) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "This node has several neighbours, and its policy is now set aside so that it can lose"
              + " them. Have the supervisor drain it first, and leave again. To keep the policy,"
              + " run leave --cancel.");
    }
    if (durable.node().stored().membership().status() != Membership.Status.LEFT) {
      throw new Refusal(
          ErrorCode.INVALID_STATE,
          "A step is in flight. This node takes no new step from now on; try again in a moment.");
    }
    afterLeaving.run();
    awaitState(state -> state.membership().farewell() == null);
    return standing();
  }

  public Standing stay() {
    act(Operator::stay);
    return standing();
  }

  public Standing evict(EvictionRequest request) throws InterruptedException {
    String name = String.valueOf(request.node());
    Contact dead =
        new Operator(durable.node())
            .contactNamed(name)
            .orElseThrow(
                () ->
                    new Refusal(ErrorCode.NOT_FOUND, "This node has no neighbour '" + name + "'."));
    if (!Boolean.TRUE.equals(request.force())) {
      requireSilence(dead);
    }
    act(operator -> operator.evict(dead.key()));
    return standing();
  }

  private void requireSilence(Contact dead) throws InterruptedException {
    Instant earliest =
        Instant.now().plus(dead.address().isEmpty() ? TIME_TO_RECONNECT : Duration.ZERO);
    for (int probe = 0; probe < PROBES || Instant.now().isBefore(earliest); probe++) {
      if (outbox.answers(dead, new Message.Probe(Secrets.fresh()))) {
        throw new Refusal(
            ErrorCode.INVALID_STATE,
            "'"
                + dead.name()
                + "' is alive"
                + (dead.address().isEmpty() ? "" : " at " + dead.address())
                + ". Have its own operator detach it. If it lies, pass --force.");
      }
      Thread.sleep(500);
    }
  }

  private Invitation parsed(String text) {
    Invitation invitation = Invitation.parse(text);
    if (!invitation.overlayId().equals(charter.overlayId())) {
      throw new IllegalArgumentException(
          "The invitation is to another overlay, '" + invitation.overlay() + "'.");
    }
    return invitation;
  }

  private static <T> T asRequestFault(Supplier<T> use) {
    try {
      return use.get();
    } catch (Refusal refusal) {
      throw refusal;
    } catch (IllegalArgumentException unusable) {
      throw new Refusal(ErrorCode.INVALID_REQUEST, String.valueOf(unusable.getMessage()));
    }
  }

  private void act(Function<Operator, Effects> action) {
    act(durable, action);
  }

  static void act(DurableNode durable, Function<Operator, Effects> action) {
    durable.apply(node -> action.apply(new Operator(node)));
  }

  private boolean awaitState(Predicate<NodeState> reached) throws InterruptedException {
    for (long waited = 0;
        waited < PATIENCE_MILLIS && !reached.test(durable.node().stored());
        waited += 50) {
      Thread.sleep(50);
    }
    return reached.test(durable.node().stored());
  }

  private Standing standing() {
    NodeState state = durable.node().stored();
    return new Standing(
        state.membership().status(),
        state.links().values().stream()
            .map(link -> link.peer().name())
            .distinct()
            .sorted()
            .toList(),
        !state.transactions().isEmpty() || state.membership().farewell() != null);
  }
}
