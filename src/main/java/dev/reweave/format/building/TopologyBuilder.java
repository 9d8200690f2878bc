package dev.reweave.format.building;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.Format;
import dev.reweave.format.Limits;
import dev.reweave.format.ReadOptions;
import dev.reweave.format.table.Mirrors;
import dev.reweave.format.table.PortNames;
import dev.reweave.format.text.Cells;
import dev.reweave.topology.Components;
import dev.reweave.topology.ErrorCode;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Refusal;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Collects nodes and links from any reader, within the limits, and applies the rules they share.
 */
public final class TopologyBuilder {
  /** What a name and a link take until the topology is finished and stored, rounded up. */
  private static final int NAME_BYTES = 110;

  private static final int LINK_BYTES = 64;

  public final Limits limits;
  public final Warnings warnings;

  private final ReadOptions options;
  private final Object2IntOpenHashMap<String> ids = new Object2IntOpenHashMap<>();
  private final List<String> keys = new ArrayList<>();
  private final Map<Integer, String> labels = new HashMap<>();
  private final BitSet declared = new BitSet();
  private final LongArrayList links = new LongArrayList();
  private final LongArrayList cables = new LongArrayList();
  private String unusedLabel = "";
  private @Nullable Format undirectedUnlessStated;
  private boolean byLabel;
  private boolean expectsDeclarations;
  private boolean mirrorsAreOneLink;
  private @Nullable Boolean statedDirection;

  private final LongConsumer heap;
  private boolean mergeParallel;

  public TopologyBuilder(ReadOptions options, Limits limits, Warnings warnings, LongConsumer heap) {
    this.heap = heap;
    mergeParallel = options.mergeParallel();
    this.options = options;
    this.limits = limits;
    this.warnings = warnings;
    byLabel = options.byLabel();
    ids.defaultReturnValue(-1);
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

  public void link(String source, String target, int line) {
    link(mention(source, line), mention(target, line), line);
  }

  public void link(int tail, int head, int line) {
    if (tail == head) {
      warnings.add("A self-loop is dropped", Malformed.quote(keys.get(tail)) + " on line " + line);
    } else if (links.size() == limits.links()) {
      throw Malformed.exceeded("links", limits.links(), "links");
    } else {
      reserve(LINK_BYTES);
      links.add(Links.of(tail, head));
    }
  }

  /** Notes that a link already added is a cable of its own, whatever rows mirror it. */
  public void cable(int one, int other) {
    cables.add(Links.of(one, other));
  }

  /** A link that runs both ways is two links where the topology is directed. */
  public void twoWayLink(int one, int other, int line) {
    link(one, other, line);
    if (one != other && directed()) {
      link(other, one, line);
    }
  }

  /** Notes what the file says of its direction; it may say so for each link. */
  public void direction(boolean directed, int line) {
    if (statedDirection != null && statedDirection != directed && options.directed() == null) {
      throw Malformed.at(
          line,
          "the file mixes directed and undirected links. Pass directed=true or directed=false to"
              + " read them all one way.");
    }
    statedDirection = directed;
  }

  public boolean knowsDirection() {
    return statedDirection != null;
  }

  /** For a format whose specification takes silence on direction to mean undirected. */
  public void undirectedUnlessStated(Format format) {
    undirectedUnlessStated = format;
  }

  private boolean directed() {
    return requireNonNullElse(
        options.directed(), requireNonNullElse(statedDirection, options.directedByDefault()));
  }

  public void mergeParallelLinks() {
    mergeParallel = true;
  }

  public void reserve(long bytes) {
    heap.accept(bytes);
  }

  /** Whether the first link is one of several, and touches none of them. */
  public boolean firstLinkStandsAlone() {
    return links.size() > 1
        && links.longStream().filter(link -> Links.tail(link) < 2 || Links.head(link) < 2).count()
            == 1;
  }

  /** Checks a name that will stay in memory. */
  public String keptName(String name, int line) {
    reserve(NAME_BYTES + 4L * name.length());
    return checkedName(name, line);
  }

  public int nodeCount() {
    return keys.size();
  }

  int linkCount() {
    return links.size();
  }

  public boolean hasNode(String key) {
    return ids.containsKey(key);
  }

  /** The nodes whose keys are numbers, as JSON would write them. */
  public Int2IntMap nodesByNumber() {
    reserve(16L * keys.size());
    Int2IntMap nodes = new Int2IntOpenHashMap(keys.size());
    for (int id = 0; id < keys.size(); id++) {
      String key = keys.get(id);
      if (Cells.isWhole(key) && (key.length() == 1 || key.charAt(0) != '0')) {
        nodes.put(Cells.whole(key), id);
      }
    }
    return nodes;
  }

  public boolean hasLinkAt(int index, String source, String target) {
    return index < links.size()
        && links.getLong(index) == Links.of(ids.getInt(source), ids.getInt(target));
  }

  public void refusePortNames(Format format) {
    PortNames.refuse(keys, links, format);
  }

  public boolean everyLinkHasMirror() {
    return Mirrors.areComplete(links.toLongArray());
  }

  /** The names at which links end, leaving out some links at the start. */
  public List<String> endsAfter(int skippedLinks) {
    BitSet ends = new BitSet();
    for (int at = skippedLinks; at < links.size(); at++) {
      ends.set(Links.tail(links.getLong(at)));
      ends.set(Links.head(links.getLong(at)));
    }
    return ends.stream().mapToObj(keys::get).toList();
  }

  public void nameNodesByLabel() {
    byLabel = true;
  }

  /** For tables, which often list an undirected link from both its ends. */
  public void countMirrorsAsOneLink() {
    mirrorsAreOneLink = true;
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

  public Topology finish() {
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
    int[] sortedId = new int[chosen.size()];
    if (byLabel) {
      Arrays.setAll(sortedId, id -> names.id(chosen.get(id)));
    } else {
      for (int id = 0; id < sortedId.length; id++) {
        sortedId[ids.getInt(names.name(id))] = id;
      }
    }
    warnOfDefaults();
    long[] kept = mirrorsAreOneLink && !directed() ? withoutMirrors() : links.toLongArray();
    Arrays.setAll(
        kept, at -> Links.of(sortedId[Links.tail(kept[at])], sortedId[Links.head(kept[at])]));
    Topology topology = new Topology(names, directed(), kept);
    topology = mergeParallel ? merged(topology) : topology;
    return options.largestComponent() ? largestPart(topology) : topology;
  }

  private void warnOfDefaults() {
    if (!byLabel && !unusedLabel.isEmpty()) {
      warnings.add(
          "Nodes are named by their numbers; pass nodeKey=label to name them by their labels",
          unusedLabel);
    }
    if (undirectedUnlessStated != null && statedDirection == null && directed()) {
      warnings.add(
          undirectedUnlessStated
              + " that states no direction is undirected by its specification, but is read as"
              + " directed; pass directed=false to follow the specification");
    }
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

  private long[] withoutMirrors() {
    long[] kept = Mirrors.merged(links.toLongArray(), cables.toLongArray());
    if (kept.length < links.size()) {
      warnings.add(
          "Rows that mirror another row count as the same undirected link",
          String.valueOf(links.size() - kept.length));
    }
    return kept;
  }

  private Topology merged(Topology topology) {
    long[] distinct = Links.distinct(topology.links());
    if (distinct.length < topology.linkCount()) {
      warnings.add(
          "Parallel links are merged", topology.linkCount() - distinct.length + " dropped");
    }
    return topology.withLinks(distinct);
  }

  private Topology largestPart(Topology topology) {
    NodeNames kept = NodeNames.of(new Components(topology).parts().get(0));
    if (kept.size() < topology.nodeCount()) {
      warnings.add(
          "Nodes outside the largest component are dropped",
          NodeNames.sample(topology.names().notIn(kept)));
    }
    return topology.on(kept);
  }
}
