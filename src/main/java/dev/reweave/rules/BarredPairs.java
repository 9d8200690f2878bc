package dev.reweave.rules;

import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The pairs that one obstacle keeps apart. */
record BarredPairs(Obstacle obstacle, LongSet pairs, BitSet ends) {
  static BarredPairs of(Obstacle obstacle, LongStream links) {
    LongSet pairs = new LongOpenHashSet();
    BitSet ends = new BitSet();
    links.forEach(
        link -> {
          pairs.add(Links.pair(Links.tail(link), Links.head(link)));
          ends.set(Links.tail(link));
          ends.set(Links.head(link));
        });
    return new BarredPairs(obstacle, pairs, ends);
  }

  boolean has(int one, int other) {
    return ends.get(one) && pairs.contains(Links.pair(one, other));
  }

  /** The same for some nodes, numbered by their position here. */
  LongStream among(int[] nodes) {
    Int2IntOpenHashMap positions =
        new Int2IntOpenHashMap(nodes, IntStream.range(0, nodes.length).toArray());
    return pairs
        .longStream()
        .filter(
            pair ->
                positions.containsKey(Links.tail(pair)) && positions.containsKey(Links.head(pair)))
        .map(pair -> Links.of(positions.get(Links.tail(pair)), positions.get(Links.head(pair))));
  }
}
