package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.contact;
import static dev.reweave.protocol.Cluster.id;
import static dev.reweave.protocol.Cluster.key;
import static dev.reweave.protocol.Solo.link;
import static dev.reweave.protocol.Solo.outbound;
import static dev.reweave.protocol.Solo.sealed;
import static dev.reweave.protocol.Solo.terms;
import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Reason;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Verdict;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What one node says and stores during a step, message by message (rules V, O, A and P). */
class StepRulesTest {
  /** The node b hands its link to c over to a. */
  private static final Terms HANDED = terms(1, "DELEGATION b a c", "first:b", "b-c");

  private final Solo actor = new Solo(link("b"), link("c"));
  private final Solo peer = new Solo(link("b"));

  private List<Message> prepareAndProve() {
    peer.hear("b", new Message.Prepare(HANDED));
    return peer.hear("c", new Message.Proof(HANDED.id(), sealed("c"), null, null, null));
  }

  private static Message.Report reportOf(Solo node, Boolean certificates) {
    return (Message.Report) node.hear("supervisor", new Message.Survey("", 0, certificates)).get(0);
  }

  @Test
  void actorRepeatsOnlyAfterWholeTick() {
    actor.order("DELEGATION a b c");
    assertThat(actor.tick(1)).isEmpty();
    assertThat(actor.tick(1)).filteredOn(Message.Prepare.class::isInstance).hasSize(2);
  }

  @Test
  void evictionAbortsAtOnceAndTellsOnlyTheSurvivor() {
    actor.order("DELEGATION a b c");
    assertThat(new Operator(actor.node).evict(key("c")).sends())
        .containsExactly(
            new Effects.Send(key("b"), "at-b", new Message.Abort(1)),
            new Effects.Send(
                Cluster.SUPERVISOR,
                null,
                new Message.Outcome("order-1", Message.Outcome.Status.ABORTED, "c", null)));
  }

  @Test
  void reportCountsStepFromItsCommitOn() {
    actor.order("INTRODUCTION a b a");
    assertThat(reportOf(actor, null).applied()).isEmpty();
    actor.hear("b", new Message.Vote(1, true, null, null, null));
    assertThat(reportOf(actor, null).applied()).containsExactly("order-1");
    actor.hear("b", new Message.Confirmed(1));
    assertThat(reportOf(actor, null).applied()).containsExactly("order-1");
  }

  @Test
  void questionsOfTheSupervisorChangeNothing() {
    NodeState before = actor.node.stored();
    assertThat(reportOf(actor, null).stance().decided()).isNull();
    assertThat(reportOf(actor, true).stance().decided()).isEmpty();
    assertThat(
            actor.hear(
                "supervisor",
                new Message.Validate("n", new Step<>(Primitive.INTRODUCTION, "a", "b", "c"))))
        .containsExactly(new Message.Judged("n", Verdict.ACCEPTED));
    assertThat(actor.node.stored()).isEqualTo(before);
    assertThat(before).extracting(NodeState::partings, NodeState::credentials).containsOnlyNulls();
  }

  @Test
  void participantInDoubtAsksEveryFourthTickAndGreetsAgain() {
    peer.hear("b", new Message.Prepare(HANDED));
    assertThat(peer.tick(3)).isEmpty();
    assertThat(peer.tick(1)).hasExactlyElementsOfTypes(Message.Query.class, Message.Hello.class);
    peer.hear("c", new Message.Proof(HANDED.id(), sealed("c"), null, null, null));
    peer.operate(operator -> operator.evict(key("b")));
    assertThat(peer.tick(8)).hasOnlyElementsOfType(Message.Settle.class);
  }

  @Test
  void participantVotesOnceForEachProofAndNotAfterTheCommit() {
    assertThat(prepareAndProve()).containsExactly(new Message.Vote(1, true, null, null, null));
    assertThat(peer.hear("c", new Message.Proof(HANDED.id(), sealed("c"), null, null, null)))
        .isEmpty();
    peer.hear("b", new Message.Commit(1));
    assertThat(peer.hear("b", new Message.Prepare(HANDED))).isEmpty();
    assertThat(peer.tick(8)).isEmpty();
  }

  @Test
  void onlyAnotherNodeThatIsTheActorCanPrepare() {
    assertThat(actor.hear("c", new Message.Prepare(HANDED))).isEmpty();
    assertThat(
            actor.hear("a", new Message.Prepare(terms(1, "INTRODUCTION a b a", "first:b", null))))
        .isEmpty();
  }

  @Test
  void refusedPrepareStaysRefusedWhenItsObstacleIsGone() {
    peer.order("INTRODUCTION a b a");
    peer.hear("b", new Message.Prepare(HANDED));
    peer.tick(Cluster.PATIENCE + 1);
    assertThat(peer.validate("DELEGATION b a c").accepted()).isTrue();
    assertThat(peer.hear("b", new Message.Prepare(HANDED)))
        .containsExactly(new Message.Vote(1, false, LinkTable.BUSY, null, null));
  }

  @Test
  void refusalNamesTheLinkThatIsMissing() {
    Message.Vote vote =
        (Message.Vote)
            peer.hear("d", new Message.Prepare(terms(1, "INTRODUCTION d a d", "none", null)))
                .get(0);
    assertThat(vote.verdict().detail()).isEqualTo("'d' has no link to 'a'.");
    assertThat(peer.validate("INTRODUCTION a d a").detail()).isEqualTo("'a' has no link to 'd'.");
    assertThat(peer.validate("INTRODUCTION d b a").detail()).isEqualTo("'d' has no link to 'a'.");
  }

  @Test
  void participantDoesNotWaitForProofOfEvictedNode() {
    peer.hear("b", new Message.Prepare(HANDED));
    peer.operate(operator -> operator.evict(key("c")));
    assertThat(peer.hear("b", new Message.Prepare(HANDED)))
        .containsExactly(new Message.Vote(1, false, null, "c", null));
  }

  @Test
  void unprovedLinkCanBeUndoneButNotKept() {
    peer.hear("b", new Message.Prepare(HANDED));
    assertThat(peer.hear("b", new Message.Release(1, false))).isEmpty();
    assertThat(peer.hear("b", new Message.Release(1, true)))
        .containsExactly(new Message.Released(1));
    assertThat(peer.node.stored().links()).containsOnlyKeys("first:b");
  }

  @Test
  void outboundOnlyNodeCommitsLinkThatCannotWorkOnlyWithItsActorOrAgain() {
    Contact outboundToo = new Contact(id("c"), "", Map.of(), 1);
    Terms withThird = HANDED.recast(node -> node.name().equals("c") ? outboundToo : node);
    WorkingState state = new WorkingState(new Solo(outbound("a"), link("b")).node);
    state.enter(withThird, Transaction.Phase.PREPARING);
    assertThat(state.links.isUnproved(withThird)).isTrue();
    state.enter(withThird, Transaction.Phase.COMMITTED);
    assertThat(state.links.isUnproved(withThird)).isFalse();
    Terms withActor = terms(2, "INTRODUCTION b a b", "first:b", null);
    state.enter(withActor, Transaction.Phase.PREPARING);
    assertThat(state.links.isUnproved(withActor)).isFalse();
  }

  @Test
  void actorLinksOutboundOnlyNodeOnlyToOneWithAnAddress() {
    Function<Contact, Reason> refusal =
        other -> new Solo(link(outbound("x")), link(other)).validate("INTRODUCTION a b x").reason();
    assertThat(refusal.apply(contact("b"))).isNull();
    assertThat(refusal.apply(outbound("b"))).isEqualTo(Reason.UNLINKABLE);
  }

  @Test
  void consumedLinkTakesRoomUnlessAnotherReplacesIt() {
    Solo full = new Solo(link("b"), link("c"), link("d"), link("e"));
    full.order("DELEGATION a b c");
    assertThat(new WorkingState(full.node).links.isFull()).isTrue();
  }

  @Test
  void linkThatUndoneStepHasGivenBackIsNotBeingConsumed() {
    actor.arrange(
        state ->
            state.enter(
                terms(7, "DELEGATION a b c", "first:b", "first:c"), Transaction.Phase.UNDOING));
    actor.order("INTRODUCTION a c a");
    assertThat(
            new WorkingState(actor.node)
                .links.isBeingConsumed(actor.node.stored().links().get("first:c")))
        .isFalse();
  }

  @Test
  void oldestOrdersAreForgottenFirstWhateverTheirActorsKeys() {
    SpentOrders spent = new SpentOrders("supervisor", null);
    IntStream.rangeClosed(1, SpentOrders.REMEMBERED_ACTORS + 1)
        .forEach(
            at ->
                spent.add(
                    new Message.Order("", 1, at, Cluster.step("FUSION n" + (999 - at) + " a"))));
    assertThat(spent.includes(new Message.Order("", 1, 5, Cluster.step("FUSION slow a"))))
        .isFalse();
  }
}
