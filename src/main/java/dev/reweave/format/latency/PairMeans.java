package dev.reweave.format.latency;

import static java.util.Objects.requireNonNull;

import dev.reweave.format.text.Limits;
import dev.reweave.format.text.Malformed;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.RoundTripTable;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the values that a file gives for each pair, in either direction, and takes their mean.
 */
final class PairMeans {
  /** For its mean, its count, and its place in the table and in the stored form. */
  private static final int BYTES_FOR_PAIR = 16;

  private final Map<String, Integer> ids = new HashMap<>();

  /** The lower triangle, by the order in which the names came. */
  private final List<Row> rows = new ArrayList<>();

  private final Limits limits;

  private final LongConsumer heap;

  /**
   * Its memory follows its known pairs: it has a slot for every column only once an eighth of them
   * are known.
   */
  private final class Row {
    private final int width;
    private @Nullable Int2IntOpenHashMap slots = new Int2IntOpenHashMap(0);
    float[] means = new float[0];
    int[] counts = new int[0];

    Row(int width) {
      this.width = width;
    }

    double meanAt(int column) {
      int slot = slots == null ? column : slots.getOrDefault(column, -1);
      return slot < 0 || counts[slot] == 0 ? Double.NaN : means[slot];
    }

    int slotOf(int column) {
      if (slots != null && !slots.containsKey(column)) {
        if (8 * slots.size() >= width) {
          spread(slots);
        } else {
          heap.accept(3 * BYTES_FOR_PAIR);
          slots.put(column, slots.size());
          counts = IntArrays.grow(counts, slots.size());
          means = means.length == counts.length ? means : Arrays.copyOf(means, counts.length);
        }
      }
      return slots == null ? column : slots.get(column);
    }

    private void spread(Int2IntOpenHashMap taken) {
      heap.accept((long) BYTES_FOR_PAIR * (width - 3 * taken.size()));
      float[] allMeans = new float[width];
      int[] allCounts = new int[width];
      taken
          .int2IntEntrySet()
          .forEach(
              entry -> {
                allMeans[entry.getIntKey()] = means[entry.getIntValue()];
                allCounts[entry.getIntKey()] = counts[entry.getIntValue()];
              });
      means = allMeans;
      counts = allCounts;
      slots = null;
    }
  }

  PairMeans(Limits limits, LongConsumer heap) {
    this.limits = limits;

    this.heap = heap;
  }

  int idOf(String name, int line) {
    Integer known = ids.get(name);
    if (known != null) {
      return known;
    }

    if (name.length() > limits.nameLength()) {
      throw Malformed.exceeded("characters in a name", limits.nameLength(), "name-length");
    }
    int id = ids.size();
    if (id == RoundTripTable.MOST_NAMES) {
      throw new Refusal(
          ErrorCode.TOO_LARGE,
          "Line " + line + ": a table of round trips may have up to " + id + " names. Send fewer.");
    }
    ids.put(name, id);
    rows.add(new Row(id));
    return id;
  }

  void add(int one, int other, double millis) {
    if (one == other || Double.isNaN(millis)) {
      return;
    }
    Row row = rows.get(Math.max(one, other));
    int at = row.slotOf(Math.min(one, other));
    row.counts[at]++;
    row.means[at] += (float) ((millis - row.means[at]) / row.counts[at]);
  }

  RoundTripTable toTable() {
    NodeNames names = NodeNames.of(ids.keySet());
    int[] own = names.asList().stream().mapToInt(name -> requireNonNull(ids.get(name))).toArray();
    return RoundTripTable.of(
        names,
        (one, other) ->
            rows.get(Math.max(own[one], own[other])).meanAt(Math.min(own[one], own[other])));
  }
}
