package dev.reweave.agent.members;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.reweave.agent.members.SimulatedMesh.Host;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Contacts;
import dev.reweave.protocol.Listing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What one member can and cannot do to the tables of the others. They start as the line kiwi, lime,
 * pear.
 */
class DirectoryTest {
  private static final int LIMIT = 10;
  private static final long SETTLED = 8000;

  private final SimulatedMesh mesh = new SimulatedMesh(new Random(1), LIMIT, true);
  private final Host kiwi = mesh.join("kiwi", null);
  private final Host lime = mesh.join("lime", kiwi);
  private final Host pear = mesh.join("pear", lime, Map.of("address", "3"));

  @BeforeEach
  void settle() {
    mesh.run(SETTLED);
    assertThat(kiwi.names()).containsExactly("lime", "pear");
  }

  @Test
  void newsGoesOnAtOnce() {
    Host plum = mesh.join("plum", pear);
    mesh.run(750);
    assertThat(kiwi.names()).contains("plum");
    assertThat(plum.names()).hasSize(3);
  }

  @Test
  void takesNeitherForgedNorOldNorUnlinkedListings() {
    Listing old = pear.listing();
    pear.restart(Map.of("address", "4"));
    mesh.run(SETTLED);
    Listing now = pear.listing();
    Host stranger = mesh.join("stranger", null);
    stranger.neighbours.add(kiwi);
    mesh.run(SETTLED);
    kiwi.hear(
        lime,
        old,
        Listing.bare(old.contact()),
        new Listing(now.contact(), now.serial() + 1, "", "", now.signature()),
        lime.sign(Listing.of(now.contact(), 99, List.of(), List.of())),
        stranger.listing());
    assertThat(kiwi.names()).containsExactly("lime", "pear");
    assertThat(kiwi.view(pear).holds(Claim.Kind.ADDRESS)).contains("4");
  }

  @Test
  void bareContactDoesNotCutOffThoseBehindItsMember() {
    lime.declare("lime", Map.of(), 2);
    kiwi.hear(lime, Listing.bare(lime.contact));
    assertThat(kiwi.names()).contains("pear");
  }

  @Test
  void olderMemberCannotTakeWhatYoungerOneHolds() {
    lime.restart(Map.of("address", "3"));
    Host second = mesh.join("pear", lime);
    mesh.run(SETTLED);
    Host newcomer = mesh.join("plum", kiwi);
    mesh.run(SETTLED);
    for (Host host : List.of(kiwi, newcomer)) {
      assertThat(host.view(pear).lost()).isEmpty();
      assertThat(host.view(lime).lost()).extracting(Claim::value).containsExactly("3");
      assertThat(host.view(second).holds(Claim.Kind.NAME)).isEmpty();
    }
  }

  @Test
  void oneNeighbourCannotEvictMemberThatHasAnother() {
    SimulatedMesh.link(kiwi, pear);
    Host plum = mesh.join("plum", lime);
    mesh.run(SETTLED);
    SimulatedMesh.evict(lime, pear);
    mesh.run(SETTLED);
    assertThat(plum.names()).contains("pear");
    assertThat(lime.names()).doesNotContain("pear");
    SimulatedMesh.evict(kiwi, pear);
    mesh.run(SETTLED);
    assertThat(plum.names()).containsExactlyInAnyOrder("kiwi", "lime");
  }

  @Test
  void memberThatHasLeftGoesEvenIfItsNeighbourStillListsIt() {
    Listing before = pear.listing();
    pear.hasLeft = true;
    lime.neighbours.remove(pear);
    mesh.run(1000);
    kiwi.hear(lime, before);
    assertThat(Listing.idsIn(lime.listing().neighbours())).hasSize(2);
    assertThat(kiwi.names()).containsExactly("lime");
  }

  @Test
  void evictedMemberKeepsItsNameWhileItShowsItself() {
    SimulatedMesh.evict(lime, pear);
    Host second = mesh.join("pear", lime);
    mesh.run(SETTLED);
    Contests contests = new Contests(former -> pear.running, () -> mesh.now);
    for (int round = 0; round < 7; round++) {
      assertThat(kiwi.view(second).holds(Claim.Kind.NAME)).isEmpty();
      pear.running = round < 4;
      contests.decide(kiwi.roster().contested()).forEach(kiwi.directory.table::forfeit);
    }
    assertThat(kiwi.view(second).holds(Claim.Kind.NAME)).contains("pear");
    assertThat(kiwi.roster().contested()).isEmpty();
  }

  @Test
  void outboundOnlyMemberShowsItselfByItsProbes() {
    Contests contests = new Contests(former -> false, () -> mesh.now);
    List<Contact> contested = List.of(new Contact(pear.contact.id(), ""));
    for (int round = 0; round < 12; round++) {
      mesh.now += 60_000;
      if (round < 7) {
        contests.heard(pear.contact.key());
      }
      assertThat(contests.decide(contested)).hasSize(round < 11 ? 0 : 1);
    }
  }

  @Test
  void floodPushesNoOneOutKeepsNoOneOutAndEndsWithAnEviction() {
    Host flooder = mesh.join("flooder", lime);
    Host last = flooder;
    for (int count = 0; count < 4 * LIMIT; count++) {
      last = mesh.join("made-up " + count, count % 3 == 0 ? flooder : last);
    }
    mesh.run(SETTLED);
    assertThat(kiwi.names()).hasSizeBetween(LIMIT, 2 * LIMIT);
    assertThat(pear.directory.table.isFull()).isFalse();
    assertThat(kiwi.directory.table.isFull()).isFalse();
    mesh.join("plum", pear);
    mesh.run(SETTLED);
    assertThat(kiwi.names()).hasSizeLessThan(2 * LIMIT).contains("lime", "pear", "plum");
    SimulatedMesh.evict(lime, flooder);
    mesh.run(SETTLED);
    assertThat(kiwi.names()).containsExactly("lime", "pear", "plum");
    assertThat(kiwi.directory.table.entries()).hasSizeLessThanOrEqualTo(4 + LIMIT / 2);
  }

  @Test
  void tableIsFullAtItsLimit() {
    // Pear, behind lime, is the largest group.
    IntStream.range(3, LIMIT).forEach(count -> mesh.join("m" + count, kiwi));
    mesh.run(SETTLED);
    assertThat(kiwi.directory.table.isFull()).isFalse();
    mesh.join("last", kiwi);
    mesh.run(SETTLED);
    assertThat(List.of(kiwi, mesh.hosts.get("last")))
        .allMatch(sponsor -> sponsor.directory.table.isFull());
  }

  @Test
  void neighbourThatSendsTooMuchMustWait() {
    assertThat(IntStream.range(0, 1000).filter(count -> kiwi.hear(lime).isPresent()).count())
        .isBetween(500L, 700L);
    mesh.now += 1000;
    assertThat(kiwi.hear(lime)).isPresent();
    assertThat(kiwi.hear(pear)).isEmpty();
  }

  @Test
  void withAuthoritiesOnlyAdmittedMembersComeOrHoldNames() {
    kiwi.hasAuthorities = true;
    Host admitted = mesh.join("ops-ann", lime, Map.of("admitted", ""));
    mesh.join("ops-eve", lime);
    mesh.run(SETTLED);
    assertThat(kiwi.names()).containsExactly("lime", "pear", "ops-ann");
    assertThat(
            Stream.of(pear, admitted)
                .map(host -> kiwi.view(host).holds(Claim.Kind.NAME).isPresent()))
        .containsExactly(false, true);
  }

  @Test
  void findsMembersAcrossNeighbourOfTheEarlierRelease() {
    Host old = mesh.join("old", kiwi);
    old.running = false;
    old.contact =
        Contacts.sealed(new Contact(old.contact.id(), "http://old", Map.of(), 1), old.key);
    Host beyond = mesh.join("beyond", old);
    for (int round = 0; round < 2; round++) {
      kiwi.directory.onPage(old.contact.key(), List.of(beyond.contact), mesh.now);
      mesh.run(SETTLED);
    }
    assertThat(pear.names()).contains("old", "beyond");
  }

  @Test
  void tableSurvivesInTheFolder(@TempDir Path folder) throws IOException {
    new MemberFile(folder).write(kiwi.directory.table.entries());
    assertThat(Roster.storedIn(folder, Set.of(), false)).isEqualTo(kiwi.roster());
    Files.writeString(folder.resolve("members.ndjson"), "{", StandardOpenOption.APPEND);
    assertThatThrownBy(new MemberFile(folder)::read)
        .hasMessageContaining("is damaged")
        .hasMessageContaining("Delete it");
  }

  @Test
  void namesFromSuchNeighbourGiveFloodNoSecondWayIn() {
    Host poser = mesh.join("poser", kiwi);
    SimulatedMesh.link(poser, lime);
    Host first = mesh.join("made-up", poser);
    IntStream.range(0, LIMIT).forEach(count -> mesh.join("made-up " + count, first));
    first.neighbours.add(kiwi);
    mesh.run(SETTLED);
    kiwi.neighbours.remove(poser);
    Host old = mesh.join("old", kiwi);
    old.running = false;
    old.contact =
        Contacts.sealed(new Contact(old.contact.id(), "http://old", Map.of(), 1), old.key);
    kiwi.directory.onPage(old.contact.key(), List.of(first.contact), mesh.now);
    mesh.run(SETTLED);
    assertThat(Listing.idsIn(kiwi.listing().beyond())).hasSize(1);
    assertThat(kiwi.directory.table.isFull()).isFalse();
  }

  @Test
  void formerMembersCannotPushOutOneThatRulesName() {
    List<Host> older =
        IntStream.range(0, LIMIT).mapToObj(count -> mesh.join("made-up " + count, lime)).toList();
    mesh.run(SETTLED);
    Host backup = mesh.join("backup", lime);
    mesh.run(SETTLED);
    Stream.concat(older.stream(), Stream.of(backup))
        .forEach(host -> SimulatedMesh.evict(lime, host));
    mesh.run(SETTLED);
    Host second = mesh.join("backup", lime);
    mesh.run(SETTLED);
    assertThat(kiwi.view(second).holds(Claim.Kind.NAME)).isEmpty();
  }

  @Test
  void manySmallAttributesTakeManyPlaces() {
    int before = kiwi.directory.table.places();
    pear.restart(
        IntStream.range(0, 145)
            .boxed()
            .collect(Collectors.toMap(number -> "a" + number, number -> "x")));
    mesh.run(SETTLED);
    assertThat(kiwi.directory.table.places()).isGreaterThanOrEqualTo(before + 4);
    assertThatThrownBy(() -> new Listing(pear.contact, 0, "", "", "padding"))
        .isInstanceOf(IllegalArgumentException.class);
  }

  /** The sample never changes. */
  @Test
  void tableOfVersion1Opens() throws IOException {
    Path folder = Path.of("src/test/resources/stored/members-1");
    Roster roster = Roster.storedIn(folder, Set.of(), false);
    assertThat(roster.members())
        .extracting(
            member ->
                member.contact().name() + " " + member.holds(Claim.Kind.ADDRESS).orElse("none"))
        .containsExactly("lime 10.208.0.2", "plum none");
    assertThat(roster.former())
        .extracting(member -> member.contact().name())
        .containsExactly("pöar");
    assertThat(new MemberFile(folder).read()).allMatch(entry -> kiwi.isGenuine(entry.listing()));
  }
}
