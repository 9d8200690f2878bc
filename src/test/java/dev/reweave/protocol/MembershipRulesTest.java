package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.contact;
import static dev.reweave.protocol.Cluster.key;
import static dev.reweave.protocol.Solo.link;
import static dev.reweave.protocol.Solo.sealed;
import static dev.reweave.protocol.Solo.terms;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.refusal.Refusal;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** One node's side of joining, leaving and evicting (rules J, L and X). */
class MembershipRulesTest {
  private static final Message.Join OF_N = new Message.Join("open", "", contact("n"));
  private static final Message.Join OWN = new Message.Join("mine", "", contact("a"));
  private static final Terms HANDED = terms(1, "DELEGATION b a c", "first:b", "b-c");

  private final Solo node = new Solo(link("b"));

  MembershipRulesTest() {
    node.operate(operator -> operator.invite("open", 100));
  }

  private Message.Welcome welcomeFor(Contact newcomer, String invitation) {
    return (Message.Welcome)
        node.hear(
                newcomer.key().substring("key-".length()),
                new Message.Join(invitation, "", newcomer))
            .get(0);
  }

  private void assertRefused(Function<Operator, Effects> action, String words) {
    assertThatThrownBy(() -> node.operate(action))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(words);
  }

  @Test
  void onlyTheNewcomerItselfCanUseItsJoin() {
    assertThat(node.hear("b", OF_N)).isEmpty();
    assertThat(node.hear("b", new Message.Callback(OF_N))).isEmpty();
    assertThat(node.hear("n", new Message.Callback(OF_N)))
        .hasExactlyElementsOfTypes(Message.Probe.class, Message.CallingBack.class);
    assertThat(welcomeFor(contact("n"), "open").refusal()).isNull();
    assertThat(welcomeFor(contact("m"), "open").refusal()).contains("is used");
  }

  @Test
  void newcomerNeedsPrintableNameAndIdentityOfItsOwn() {
    Map.of(
            new Identity("a", key("a")),
            "knows a node",
            new Identity("b", key("n")),
            "knows a node",
            new Identity("\n", key("n")),
            "not printable")
        .forEach(
            (claimed, words) -> {
              node.operate(operator -> operator.invite("open", 100));
              assertThat(welcomeFor(new Contact(claimed, "at-n"), "open").refusal())
                  .contains(words);
            });
  }

  @Test
  void closedInvitationIsRefusedForGoodWhateverTheAdmission() {
    node.with(Signers.STRICT);
    assertThat(welcomeFor(contact("n"), "open").waits()).isTrue();
    assertThat(welcomeFor(contact("n"), "closed").waits()).isNull();
  }

  @Test
  void invitationsAreBoundedAndExpireWithTheirCounts() {
    IntStream.range(1, Operator.MAX_INVITATIONS)
        .forEach(at -> node.operate(operator -> operator.invite("other" + at, 50)));
    assertRefused(operator -> operator.invite("more", 100), "1064 invitations are open");
    node.greet(1);
    Set<String> others = node.node.waits().keySet();
    node.hear("n", new Message.Callback(OF_N));
    node.operate(operator -> operator.expireInvitations(99));
    assertThat(node.node.stored().membership().invitations()).containsOnlyKeys("open");
    assertThat(node.node.waits()).hasSize(others.size() + 1);
    node.operate(operator -> operator.expireInvitations(100));
    assertThat(node.node.waits().keySet()).isNotEmpty().isEqualTo(others);
  }

  @Test
  void onlyTheSponsorsWelcomeForThatLinkEndsJoin() {
    node.operate(operator -> operator.join(contact("s"), OWN));
    node.hear("b", new Message.Welcome(OWN.link(), "No.", null, null, null));
    node.hear("s", new Message.Welcome("another", "No.", null, null, null));
    assertThat(node.node.stored().membership().joining()).isEqualTo(OWN);
    assertThat(node.hear("s", new Message.Welcome(OWN.link(), null, sealed("s"), null, null)))
        .hasExactlyElementsOfTypes(Message.Hello.class);
    assertThat(node.known("s")).isEqualTo(sealed("s"));
    assertRefused(operator -> operator.join(contact("t"), OWN), "used that invitation");
  }

  @Test
  void onlyEvictionOfTheSponsorGivesJoinUp() {
    node.operate(operator -> operator.join(contact("s"), OWN));
    node.operate(operator -> operator.evict(key("b")));
    assertThat(node.node.stored().membership().joining()).isEqualTo(OWN);
    node.operate(operator -> operator.evict(key("s")));
    assertThat(node.node.stored().membership().joining()).isNull();
  }

  @Test
  void nodeThatHasLeftSaysSoAtOnceAndForGood() {
    node.operate(Operator::stay);
    assertThat(node.node.stored().membership().invitations()).containsKey("open");
    assertThat(node.hear("b", new Message.Probe("n"))).containsExactly(new Message.Alive("n"));
    assertThat(node.operate(Operator::leave)).containsExactly(new Message.Detach());
    assertThat(node.hear("b", new Message.Probe("n"))).isEmpty();
    assertRefused(Operator::stay, "left for good");
  }

  @Test
  void refusedLeaveSaysWhetherItMustBeTakenBackFirst() {
    node.arrange(turn -> turn.links.byId.put("first:c", link("c")));
    assertRefused(Operator::leave, "'c'. Have the supervisor drain it");
    node.arrange(turn -> turn.membership = turn.membership.as(Membership.Status.LEAVING, null));
    assertRefused(Operator::leave, "run leave --cancel");
  }

  @Test
  void nodesOfStepCanBeEvictedByNameButNotTheNodeItself() {
    node.hear("b", new Message.Prepare(HANDED));
    assertThat(
            Stream.of("a", "b", "c", "d")
                .flatMap(name -> new Operator(node.node).contactNamed(name).stream()))
        .map(Contact::name)
        .containsExactly("b", "c");
  }

  @Test
  void farewellOfNodeThatIsOnlyInStepIsKept() {
    node.hear("b", new Message.Prepare(terms(1, "INTRODUCTION b a c", "first:b", "b-c")));
    node.arrange(turn -> turn.links.byId.remove(HANDED.id())).hear("c", new Message.Detach());
    assertThat(node.node.stored().membership().gone()).containsExactly(key("c"));
  }

  @Test
  void pastTheBoundFarewellIsNotKeptAndWaitsForItsStep() {
    node.arrange(turn -> turn.links.byId.put("first:d", link("d")));
    node.hear("b", new Message.Prepare(HANDED));
    Set<String> many =
        IntStream.range(1, Departures.REMEMBERED_LEAVES)
            .mapToObj(String::valueOf)
            .collect(Collectors.toSet());
    node.arrange(
        turn ->
            turn.membership =
                new Membership(Membership.Status.MEMBER, Map.of(), null, null, false, many, null)
                    .without(key("c")));
    assertThat(node.hear("d", new Message.Detach())).containsExactly(new Message.Detached());
    assertThat(node.hear("c", new Message.Detach())).containsExactly(new Message.Detached());
    assertThat(node.hear("b", new Message.Detach())).isEmpty();
    assertThat(node.node.stored().membership().gone()).hasSize(Departures.REMEMBERED_LEAVES);
    assertThat(node.node.stored().links()).containsOnlyKeys("first:b");
  }

  @Test
  void onlyTheOtherEndSettlesAndOnlyOnceTheActorIsEvicted() {
    node.hear("b", new Message.Prepare(HANDED));
    node.hear("c", new Message.Proof(HANDED.id(), sealed("c"), null, null, null));
    node.hear("c", new Message.Settled(HANDED.id(), true));
    node.operate(operator -> operator.evict(key("b")));
    node.hear("d", new Message.Settled(HANDED.id(), true));
    assertThat(node.node.stored().transactions()).containsKey(HANDED.id());
    node.hear("c", new Message.Settled(HANDED.id(), true));
    assertThat(node.hear("c", new Message.Settle(HANDED.id())))
        .containsExactly(new Message.Settled(HANDED.id(), true));
    assertThat(node.hear("d", new Message.Settle(HANDED.id())))
        .containsExactly(new Message.Settled(HANDED.id(), false));
  }
}
