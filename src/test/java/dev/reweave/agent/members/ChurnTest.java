package dev.reweave.agent.members;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Seeded;
import dev.reweave.agent.members.SimulatedMesh.Host;
import dev.reweave.protocol.Contact;
import dev.reweave.protocol.Identity;
import dev.reweave.protocol.Listing;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChurnTest {
  /** A host that dropped a member for a moment would lose its packets. */
  @Test
  void noTableEverLosesMemberAndAllEndWhole() {
    Seeded.check(
        "churn",
        25,
        random -> {
          SimulatedMesh mesh = new SimulatedMesh(random, 100, false);
          mesh.loss = 0.05;
          List<Host> all = new ArrayList<>(List.of(mesh.join("m0", null)));
          Map<Host, List<String>> known = new HashMap<>();
          for (int event = 0; event < 150; event++) {
            Host host = all.get(random.nextInt(all.size()));
            List<Host> around = new ArrayList<>(host.neighbours);
            Collections.shuffle(around, new Random(random.nextLong()));
            if (around.size() < 2 || random.nextInt(10) == 0) {
              if (all.size() < 16) {
                all.add(mesh.join("m" + all.size(), host));
              }
            } else if (random.nextInt(10) == 0) {
              host.restart(Map.of());
            } else {
              // An introduction, or a delegation.
              SimulatedMesh.link(around.get(0), around.get(1));
              if (random.nextInt(8) > 0) {
                SimulatedMesh.unlink(host, around.get(1));
              }
            }
            mesh.run(250L * random.nextInt(8));
            for (Host each : all) {
              assertThat(
                      new HashSet<>(each.names()).containsAll(known.getOrDefault(each, List.of())))
                  .as("%s after event %d", each.contact.name(), event)
                  .isTrue();
              known.put(each, each.names());
            }
          }
          mesh.run(OwnLinks.LINGER + 30_000);
          assertThat(all).allSatisfy(host -> assertThat(host.names()).hasSize(all.size() - 1));
        });
  }

  /** Against a twin that takes each node away in turn. */
  @Test
  void crowdIsTheSmallestMajorityBehindOneMember() {
    Seeded.check(
        "crowds",
        300,
        random -> {
          int size = 2 + random.nextInt(12);
          List<Set<Long>> links = Stream.<Set<Long>>generate(HashSet::new).limit(size).toList();
          List<Contact> contacts =
              LongStream.range(0, size)
                  .mapToObj(
                      id ->
                          new Contact(
                              new Identity(
                                  "m",
                                  Base64.getUrlEncoder()
                                      .withoutPadding()
                                      .encodeToString(ByteBuffer.allocate(32).putLong(id).array())),
                              ""))
                  .toList();
          for (int count = 1; count < size + random.nextInt(3); count++) {
            int one = count < size ? count : random.nextInt(size);
            int other =
                count < size ? Math.max(0, one - 1 - random.nextInt(3)) : random.nextInt(size);
            links.get(one).add((long) other);
            links.get(other).add((long) one);
          }
          Map<Long, Row> rows = new HashMap<>();
          IntStream.range(0, size)
              .forEach(
                  id ->
                      rows.put(
                          (long) id,
                          new Row(
                              new Entry(
                                  Listing.of(contacts.get(id), 1, links.get(id), List.of()),
                                  List.of(),
                                  0,
                                  true,
                                  0))));
          Set<Long> expected =
              LongStream.range(1, size)
                  .mapToObj(
                      gate -> {
                        Map<Long, Row> rest = new HashMap<>(rows);
                        rest.remove(gate);
                        LinkGraph without = LinkGraph.of(rows.get(0L), rest);
                        return rest.keySet().stream()
                            .filter(id -> !without.reaches(id))
                            .collect(Collectors.toSet());
                      })
                  .filter(behind -> 2 * behind.size() > size)
                  .min(Comparator.comparingInt(Set::size))
                  .orElse(Set.of());
          assertThat(LinkGraph.of(rows.get(0L), rows).crowd())
              .extracting(row -> row.id)
              .containsExactlyInAnyOrderElementsOf(expected);
        });
  }
}
