package dev.reweave.format.building;

import dev.reweave.format.text.Cells;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.Warnings;
import dev.reweave.refusal.ErrorCode;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.NodeNames;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The nodes of a file, numbered in the order in which they come, with their labels. */
public final class NodeTable {
  /** What a name takes until the topology is finished and stored, rounded up. */
  private static final int NAME_BYTES = 110;

  private final Limits limits;
  private final Warnings warnings;
  private final LongConsumer heap;
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final Map<Integer, String> labels = new HashMap<>();
  private final BitSet declared = new BitSet();
  private String unusedLabel = "";
  private boolean byLabel;
  private boolean expectsDeclarations;

  /** The nodes' names, and for each node of the file its position among them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to box.
  record Sorted(NodeNames names, int[] positions) {}

  NodeTable(boolean byLabel, Limits limits, Warnings warnings, LongConsumer heap) {
    this.byLabel = byLabel;
    this.limits = limits;
    this.warnings = warnings;
    this.heap = heap;
    ids.defaultReturnValue(-1);
  }

  public int count() {
    return keys.size();
  }

  public List<String> keys() {
    return Collections.unmodifiableList(keys);
  }

  /** -1 for a key that has not come. */
  public int idOf(String key) {
    return ids.getInt(key);
  }

  /** Notes a node, in a format where naming it is all the declaration that it needs. */
  public int mention(String key, int line) {
    int id = ids.getInt(key);
    if (id < 0) {
      if (keys.size() == limits.nodes()) {
        throw Malformed.exceeded("nodes", limits.nodes(), "nodes");
      }
      id = keys.size();
      keys.add(keptName(key, line));
      ids.put(key, id);
    }
    return id;
  }

  public int declare(String key, @Nullable String label, int line) {
    int id = mention(key, line);
    if (declared.get(id)) {
      warnings.add("A node is declared twice", Malformed.quote(key) + " on line " + line);
    }
    declared.set(id);
    expectsDeclarations = true;
    label(id, label, line);
    return id;
  }

  /** For formats whose writers number the nodes and put their names into labels. */
  public int declareNumbered(String key, @Nullable String label, int line) {
    if (label != null && !label.isEmpty() && !label.equals(key) && Cells.isWhole(key)) {
      unusedLabel = unusedLabel.isEmpty() ? key + " is " + Malformed.quote(label) : unusedLabel;
    }
    return declare(key, label, line);
  }

  public void label(int id, @Nullable String label, int line) {
    if (byLabel && label != null && !label.isEmpty()) {
      labels.put(id, keptName(label, line));
    }
  }

  /** Checks a name that will stay in memory. */
  public String keptName(String name, int line) {
    heap.accept(NAME_BYTES + 4L * name.length());
    return checkedName(name, line);
  }

  /** The nodes whose keys are numbers, as JSON would write them. */
  public Int2IntMap nodesByNumber() {
    heap.accept(16L * keys.size());
    Int2IntMap nodes = new Int2IntOpenHashMap(keys.size());
    for (int id = 0; id < keys.size(); id++) {
      String key = keys.get(id);
      if (Cells.isWhole(key) && (key.length() == 1 || key.charAt(0) != '0')) {
        nodes.put(Cells.whole(key), id);
      }
    }
    return nodes;
  }

  public void nameNodesByLabel() {
    byLabel = true;
  }

  public String checkedName(String name, int line) {
    if (name.isEmpty()) {
      throw Malformed.at(
          line, "a node's name is empty. Give every node, and both ends of every link, a name.");
    }
    if (name.length() > limits.nameLength()
        && name.codePointCount(0, name.length()) > limits.nameLength()) {
      throw Malformed.exceeded(
          "characters in a name, on line " + line, limits.nameLength(), "name-length");
    }
    for (int at = 0; at < name.length(); at = name.offsetByCodePoints(at, 1)) {
      int code = name.codePointAt(at);
      if (code == 0 || (code >= Character.MIN_SURROGATE && code <= Character.MAX_SURROGATE)) {
        throw Malformed.at(
            line, "a name holds NUL or half of a surrogate pair, which is not text.");
      }
    }
    return name;
  }

  private List<String> namesByLabel() {
    List<String> names = new ArrayList<>(keys.size());
    for (int id = 0; id < keys.size(); id++) {
      if (!labels.containsKey(id)) {
        warnings.add("A node has no label and keeps its id", Malformed.quote(keys.get(id)));
      }
      names.add(labels.getOrDefault(id, keys.get(id)));
    }
    Set<String> seen = new HashSet<>();
    List<String> repeated = names.stream().filter(name -> !seen.add(name)).distinct().toList();
    if (!repeated.isEmpty()) {
      throw Refusal.naming(
          ErrorCode.MALFORMED_TOPOLOGY,
          "Several nodes are labelled {nodes}. Make the labels unique, or name the nodes by id.",
          repeated);
    }
    return names;
  }

  Sorted finish() {
    if (keys.isEmpty()) {
      throw Malformed.at(1, "the input holds no nodes and no links.");
    }
    for (int id = declared.nextClearBit(0);
        expectsDeclarations && id < keys.size();
        id = declared.nextClearBit(id + 1)) {
      warnings.add(
          "A link ends at a node that is not declared, which is added",
          Malformed.quote(keys.get(id)));
    }
    List<String> chosen = byLabel ? namesByLabel() : keys;
    NodeNames names = NodeNames.of(chosen);
    int[] positions = new int[chosen.size()];
    if (byLabel) {
      Arrays.setAll(positions, id -> names.id(chosen.get(id)));
    } else {
      for (int id = 0; id < positions.length; id++) {
        positions[ids.getInt(names.name(id))] = id;
      }
    }
    if (!byLabel && !unusedLabel.isEmpty()) {
      warnings.add(
          "Nodes are named by their numbers; pass nodeKey=label to name them by their labels",
          unusedLabel);
    }
    return new Sorted(names, positions);
  }
}
