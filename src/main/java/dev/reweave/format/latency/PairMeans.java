package dev.reweave.format.latency;

import static java.util.Objects.requireNonNull;

import dev.reweave.format.Limits;
import dev.reweave.format.building.Malformed;
import dev.reweave.format.building.Warnings;
import dev.reweave.format.table.TableReader;
import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.latency.RoundTripTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * Gathers the values that a file gives for each pair, in either direction, and takes their mean.
 */
final class PairMeans {
  private static final int BYTES_FOR_PAIR = 12;

  private final Map<String, Integer> ids = new HashMap<>();

  /** The lower triangle, by the order in which the names came. */
  private final List<float[]> means = new ArrayList<>();

  private final List<int[]> counts = new ArrayList<>();
  private final Limits limits;
  private final Warnings warnings;
  private final LongConsumer heap;

  PairMeans(Limits limits, Warnings warnings, LongConsumer heap) {
    this.limits = limits;
    this.warnings = warnings;
    this.heap = heap;
  }

  int idOf(String cell, int line) {
    String name =
        cell.startsWith("'") && TableReader.FORMULA.matcher(cell.substring(1)).lookingAt()
            ? cell.substring(1)
            : cell;
    Integer known = ids.get(name);
    if (known != null) {
      return known;
    }
    if (name.isEmpty()) {
      throw Malformed.at(line, "a name is missing.");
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
    heap.accept((long) BYTES_FOR_PAIR * id);
    ids.put(name, id);
    means.add(new float[id]);
    counts.add(new int[id]);
    return id;
  }

  void add(int one, int other, double millis, int line) {
    if (one == other || Double.isNaN(millis)) {
      return;
    }
    float[] mean = means.get(Math.max(one, other));
    int[] count = counts.get(Math.max(one, other));
    int at = Math.min(one, other);
    // Programs fill the half of a matrix that they have not measured with zeros.
    if (count[at] > 0 && (millis == 0) != (mean[at] == 0)) {
      warnings.add(
          "A 0 counts as unknown where the pair has another value too", () -> "line " + line);
      mean[at] = (float) Math.max(mean[at], millis);
    } else {
      count[at]++;
      mean[at] += (float) ((millis - mean[at]) / count[at]);
    }
  }

  RoundTripTable toTable() {
    NodeNames names = NodeNames.of(ids.keySet());
    int[] own = names.asList().stream().mapToInt(name -> requireNonNull(ids.get(name))).toArray();
    return RoundTripTable.of(
        names,
        (one, other) -> {
          int row = Math.max(own[one], own[other]);
          int at = Math.min(own[one], own[other]);
          return counts.get(row)[at] == 0 ? Double.NaN : means.get(row)[at];
        });
  }
}
