package dev.reweave.protocol;

import static dev.reweave.protocol.Cluster.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.Graphs;
import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Forged contacts, moves, clones and restored snapshots (rules C1 to C6). */
class ContactScenariosTest {
  private final Cluster path = new Cluster("a-b a-c c-d");

  @BeforeEach
  void allSign() {
    List.of("a", "b", "c", "d").forEach(name -> path.move(name).greet());
  }

  private Contact contactAt(String holder, String name) {
    return path.node(holder).stored().links().values().stream()
        .map(Link::peer)
        .filter(peer -> peer.name().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private String addressOf(String name) {
    return path.node(name).settings().self().address();
  }

  /** Starts a node from a copy of its state, at a clock that is later than all starts before. */
  private void startCopy(String name, NodeState copy, String address, long clock) {
    path.hasCopies = true;
    path.start(new Contact(Cluster.id(name), address, Map.of(), clock), copy);
  }

  private void show(String name, Contact contact) {
    path.deliver(new Cluster.Packet(Cluster.SUPERVISOR, key(name), new Message.Forwarded(contact)));
  }

  @Test
  void actorCannotForgeTheContactOfNewNeighbour() {
    Contact forged =
        new Contact(
            Cluster.id("c"),
            addressOf("c"),
            Map.of("wg-key", "the actor's"),
            Long.MAX_VALUE,
            Seal.blank(0, Long.MAX_VALUE),
            null);
    path.order("DELEGATION a b c");
    path.flowWithout(Message.Prepare.class, "b");
    Terms terms = ((Message.Prepare) path.wire.remove(0).message()).terms();
    path.send(
        key("a"),
        key("b"),
        new Message.Prepare(terms.recast(node -> node.name().equals("c") ? forged : node)));
    assertThat(path.settle().outcomes()).endsWith("APPLIED");
    assertThat(contactAt("b", "c").attributes()).isEmpty();
    path.move("c").greet();
    assertThat(contactAt("b", "c").address()).isEqualTo(addressOf("c"));
  }

  @Test
  void actorCannotFinishLinkWhoseEndsHaveNotMet() {
    path.order("DELEGATION a b c");
    path.flowWithout(Message.Prepare.class, "c").wire.clear();
    path.send(key("a"), key("b"), new Message.Commit(1));
    path.send(key("a"), key("b"), new Message.Release(1, false));
    assertThat(path.flow().links("b")).isEqualTo("a ACTIVE, c PENDING");
  }

  @Test
  void restoredNodeThatHasTakenStepsIsStillFoundOut() {
    NodeState snapshot = path.node("d").stored();
    path.order("DELEGATION c d a");
    stayQuiet();
    Contact remembered = contactAt("a", "d");
    startCopy("d", snapshot, addressOf("d"), 100);
    for (int turn = 0; turn < 3; turn++) {
      path.order("INTRODUCTION d c d");
      path.flow(packet -> packet.to().equals(key("d"))).tick(2 * Cluster.PATIENCE).wire.clear();
    }
    Contact own = path.reportOf("d").self();
    assertThat(own.progress()).isGreaterThan(remembered.progress());
    assertThat(own.lacks(remembered)).isTrue();
    show("d", remembered);
    path.restart(key("d"));
    assertThat(path.node("d").causeOfHalt()).get().asString().contains("old copy");
  }

  @Test
  void neighbourCannotSpeakForAnother() {
    Contact known = contactAt("a", "c");
    Contact forged = new Contact(Cluster.id("c"), "at-b", Map.of(), 99, Seal.blank(99, 99), null);
    path.send(key("b"), key("a"), new Message.Hello("first:0", forged, null));
    path.send(key("b"), key("a"), new Message.Proof("first:0", forged, null, null, null));
    path.send(key("b"), key("a"), new Message.Forwarded(forged));
    assertThat(path.node("a").stored().links().get("first:0").peer().name()).isEqualTo("b");
    path.flow();
    assertThat(contactAt("a", "c")).isEqualTo(known);
  }

  @Test
  void contactThatWasForgedEarlierYieldsToSignedOne() {
    Contact forged = new Contact(Cluster.id("c"), "elsewhere", Map.of(), Long.MAX_VALUE);
    assertThat(contactAt("a", "c").supersedes(forged)).isTrue();
    assertThat(forged.supersedes(contactAt("a", "c"))).isFalse();
  }

  @Test
  void neighboursThatBothMovedNeedOneForwardedContact() {
    Contact old = contactAt("a", "c");
    path.move("a").move("c").greet();
    assertThat(contactAt("a", "c")).isEqualTo(old);
    path.forward("c", "a").greet();
    show("a", old);
    assertThat(contactAt("a", "c").address()).isEqualTo(addressOf("c"));
    assertThat(contactAt("c", "a").address()).isEqualTo(addressOf("a"));
  }

  @ParameterizedTest
  @ValueSource(classes = {Message.Prepare.class, Message.Commit.class})
  void stepInFlightFollowsMove(Class<? extends Message> lost) {
    path.order("DELEGATION a b c");
    path.flowWithout(lost, "b").wire.clear();
    assertThat(path.move("b").greet().settle().topology()).isEqualTo(Graphs.of("a-b b-c c-d"));
  }

  @Test
  void actorIsToldWhereFormerNeighbourHasGone() {
    path.order("DELEGATION a b c");
    path.flowWithout(Message.Released.class, "").wire.clear();
    path.move("c").greet().tick(3).flow();
    assertThat(path.outcomes()).doesNotContain("APPLIED");
    assertThat(path.reportOf("a").cast()).extracting(Contact::name).containsExactly("b", "c");
    assertThat(path.forward("c", "a").settle().outcomes()).endsWith("APPLIED");
  }

  @Test
  void moveIsHeardThoughTheClockWentBack() {
    path.start(new Contact(Cluster.id("d"), "at-dawn", Map.of(), 1), path.node("d").stored());
    path.greet();
    assertThat(contactAt("c", "d").address()).isEqualTo("at-dawn");
  }

  @Test
  void restoredNodeHaltsAtItsFirstGreetingAndStaysHalted() {
    NodeState snapshot = path.node("a").stored();
    path.order("DELEGATION a b c");
    path.settle();
    startCopy("a", snapshot, addressOf("a"), 100);
    path.greet();
    path.restart(key("a"));
    assertThat(path.node("a").causeOfHalt()).get().asString().contains("old copy", "evict");

    Node halted = path.node("a");
    path.toSupervisor.clear();
    path.order("INTRODUCTION a b c");
    path.flow().tick(2).greet();
    assertThat(path.node("a")).isEqualTo(halted);
    assertThat(path.toSupervisor).isEmpty();
    assertThat(halted.validate(new Step<>(Primitive.INTRODUCTION, "a", "b", "c")).detail())
        .contains("old copy");
    assertThatThrownBy(() -> path.evict("a", "b")).hasMessageContaining("old copy");
  }

  @Test
  void neighboursHearOfChangeThatSentThemNoContact() {
    NodeState snapshot = path.node("d").stored();
    path.order("INTRODUCTION c d c");
    stayQuiet();
    startCopy("d", snapshot, addressOf("d"), 100);
    assertThat(path.greet().node("d").causeOfHalt()).isPresent();
  }

  @Test
  void snapshotOfRunningProcessHaltsWhenShownItsFuture() {
    Node frozen = path.node("a");
    path.order("DELEGATION a b c");
    path.settle().hasCopies = true;
    path.nodes.put(key("a"), frozen);
    show("a", contactAt("b", "a"));
    assertThat(path.node("a").causeOfHalt()).get().asString().contains("old copy");
  }

  @Test
  void staleCloneDoesNotDisplaceTheNode() {
    NodeState snapshot = path.node("a").stored();
    path.order("DELEGATION a b c");
    String home = addressOf("a");
    path.settle();
    startCopy("a", snapshot, "at-clone", 100);
    path.greet();
    assertThat(contactAt("b", "a").address()).isEqualTo(home);
  }

  @Test
  void nodeHaltsForItsCloneUntilItIsStartedAgain() {
    Node original = path.node("a");
    startCopy("a", original.stored(), "at-clone", 100);
    path.greet().nodes.put(key("a"), original);
    Contact clone = contactAt("b", "a");
    show("a", clone);
    assertThat(path.node("a").causeOfHalt()).get().asString().contains("copy", "at-clone");

    path.restart(key("a"));
    show("a", clone);
    assertThat(path.greet().node("a").causeOfHalt()).isEmpty();
    assertThat(contactAt("b", "a").address()).isEqualTo(addressOf("a"));
  }

  private void stayQuiet() {
    path.settle();
    for (int round = 0; round <= Greetings.QUIET_ROUNDS; round++) {
      path.greet();
    }
  }
}
