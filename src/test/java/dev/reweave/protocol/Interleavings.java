package dev.reweave.protocol;

import dev.reweave.primitive.Step;
import dev.reweave.topology.Links;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Visits every order in which the messages of two concurrent orders can arrive. A state is the
 * nodes and the set of messages under way; both are numbered, so each transition is computed only
 * once.
 */
final class Interleavings {
  private final Numbering<Node> nodes = new Numbering<>();
  private final Numbering<Cluster.Packet> packets = new Numbering<>();
  private final Map<Long, int[]> transitions = new HashMap<>();
  private final Set<IntList> checked = new HashSet<>();
  private final Cluster cluster;
  private final List<String> keys;
  private final int[] start;

  Interleavings(Topology topology) {
    cluster = new Cluster(topology, 100);
    keys = List.copyOf(cluster.nodes.keySet());
    start = cluster.nodes.values().stream().mapToInt(nodes::of).toArray();
  }

  /** Returns the number of states, in each of which the invariants held. */
  int explore(Step<Identity> one, Step<Identity> other) {
    int size = keys.size();
    IntArrayList first = new IntArrayList(start);
    first.add(
        packets.of(
            new Cluster.Packet(
                Cluster.SUPERVISOR, one.actor().key(), new Message.Order("one", 1, 1, one))));
    first.add(
        packets.of(
            new Cluster.Packet(
                Cluster.SUPERVISOR, other.actor().key(), new Message.Order("other", 1, 2, other))));
    Set<IntList> seen = new HashSet<>();
    Deque<IntArrayList> open = new ArrayDeque<>(List.of(first));
    while (!open.isEmpty()) {
      IntArrayList state = open.pop();
      for (int at = size; at < state.size(); at++) {
        int recipient = keys.indexOf(packets.values.get(state.getInt(at)).to());
        int[] result = transition(state.getInt(recipient), state.getInt(at));
        IntArrayList next = new IntArrayList(state);
        next.removeInt(at);
        next.set(recipient, result[0]);
        for (int sent = 1; sent < result.length; sent++) {
          if (next.lastIndexOf(result[sent]) < size) {
            next.add(result[sent]);
          }
        }
        Arrays.sort(next.elements(), size, next.size());
        if (seen.add(new State(next))) {
          check(next);
          open.push(next);
        }
      }
    }
    return seen.size();
  }

  private void check(IntArrayList state) {
    boolean last = state.size() == keys.size();
    if (checked.add(new State(state.subList(0, keys.size()))) || last) {
      IntStream.range(0, keys.size())
          .forEach(node -> cluster.nodes.put(keys.get(node), nodes.values.get(state.getInt(node))));
      Invariants.check(cluster);
    }
    if (last) {
      cluster.settle().topology();
      cluster.toSupervisor.clear();
    }
  }

  private int[] transition(int node, int packet) {
    return transitions.computeIfAbsent(
        HashCommon.mix(Links.of(node, packet)),
        key -> {
          Cluster.Packet arriving = packets.values.get(packet);
          Effects effects = nodes.values.get(node).receive(arriving.opened());
          return IntStream.concat(
                  IntStream.of(nodes.of(effects.node())),
                  effects.sends().stream()
                      .filter(send -> keys.contains(send.toKey()))
                      .mapToInt(
                          send ->
                              packets.of(
                                  new Cluster.Packet(arriving.to(), send.toKey(), send.message()))))
              .toArray();
        });
  }

  /** Lists of small numbers collide badly under the usual hash. */
  private static final class State extends IntArrayList {
    State(IntList values) {
      super(values);
    }

    @Override
    public boolean equals(Object other) {
      return super.equals(other);
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int at = 0; at < size; at++) {
        hash = HashCommon.mix(hash + a[at]);
      }
      return hash;
    }
  }

  private static final class Numbering<T> {
    final List<T> values = new ArrayList<>();
    private final Map<T, Integer> numbers = new HashMap<>();

    int of(T value) {
      return numbers.computeIfAbsent(
          value,
          fresh -> {
            values.add(fresh);
            return values.size() - 1;
          });
    }
  }
}
