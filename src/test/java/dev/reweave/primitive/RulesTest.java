package dev.reweave.primitive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.reweave.Graphs;
import dev.reweave.Seeded;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
  @ParameterizedTest
  @CsvSource({
    "a-b a-c, a, INTRODUCTION, a, b, c,",
    "a-b, a, INTRODUCTION, a, b, a,",
    "a-b a-c, a, DELEGATION, a, b, c,",
    "a-b a-b, a, FUSION, a, b,,",
    "a-b a-b, b, FUSION, a, b,,",
    "a>b, b, REVERSAL, a, b,,",
    "a-b b-c, b, INTRODUCTION, a, b, c,",
    "a-b b-c, a, INTRODUCTION, a, b, c, UNKNOWN_REFERENCE",
    "a>b c>a, a, DELEGATION, a, b, c, UNKNOWN_REFERENCE",
    "a-b b-c, c, INTRODUCTION, a, b, c, NOT_A_NEIGHBOUR",
    "b>a, a, REVERSAL, a, b,, NOT_A_NEIGHBOUR",
    "b>a, b, REVERSAL, a, b,, NOT_A_NEIGHBOUR",
    "a-b, a, FUSION, a, b,, WOULD_DISCONNECT",
    "a>b b>a, b, FUSION, a, b,, WOULD_DISCONNECT",
    "a-b, a, REVERSAL, a, b,, NOT_DIRECTED",
    "a-b, a, INTRODUCTION, a, b, b, NOT_DISTINCT",
    "a-b, a, DELEGATION, a, b, a, NOT_DISTINCT",
    "a-b, a, FUSION, a, a,, NOT_DISTINCT",
    "a-b a-b b-c, c, FUSION, a, b,, NOT_INVOLVED"
  })
  void judgesFromOwnLinks(
      String links,
      String node,
      Primitive type,
      String actor,
      String peer,
      String subject,
      Reason reason) {
    Topology topology = Graphs.of(links);
    NodeNames names = topology.names();
    Verdict verdict =
        new LocalNodes(topology, names::name)
            .verdictOf(names.id(node), new Step<>(type, actor, peer, subject).map(names::id));
    assertThat(verdict.reason()).isEqualTo(reason);
    assertThat(verdict.accepted()).isEqualTo(reason == null);
  }

  @ParameterizedTest
  @CsvSource({
    "INTRODUCTION, c, a>b a>b a>c b>c",
    "INTRODUCTION, a, a>b a>b a>c b>a",
    "DELEGATION, c, a>b a>b b>c",
    "FUSION,, a>b a>c",
    "REVERSAL,, a>b b>a a>c"
  })
  void changesExactlyTheLinksOfItsPrimitive(Primitive type, String subject, String after) {
    Topology before = Graphs.of("a>b a>b a>c");
    Network network = new Network(before);
    Steps steps = new Steps();
    steps.add(new Step<>(type, "a", "b", subject).map(before.names()::id));
    assertThat(network.offer(Steps.decode(steps.encode(0, 1)).get(0))).isNull();
    assertThat(network.topology()).isEqualTo(Graphs.of(after));
  }

  @Test
  void noAcceptedStepsDisconnectOrAddNode() {
    AtomicInteger accepted = new AtomicInteger();
    Seeded.check(
        "hostile steps",
        200,
        random -> {
          int members = 2 + random.nextInt(6);
          Topology start =
              Graphs.connected(random, members, random.nextInt(5), random.nextBoolean());
          // The last id is a sybil: it has a name, and no link.
          Network network =
              new Network(Graphs.empty(members + 1, start.directed()).withLinks(start.links()));
          for (int turn = 0; turn < 400; turn++) {
            Primitive type = Primitive.values()[random.nextInt(4)];
            int[] nodes = random.ints(3, 0, members + 1).toArray();
            if (network.offer(
                    new Step<>(type, nodes[0], nodes[1], type.hasSubject() ? nodes[2] : null))
                == null) {
              accepted.incrementAndGet();
              assertThat(network.degree(members)).isZero();
              assertThat(Graphs.isConnected(start.withLinks(network.topology().links()))).isTrue();
            }
          }
        });
    assertThat(accepted).hasValueGreaterThan(5000);
  }
}
