package dev.reweave.format.building;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.text.Format;
import dev.reweave.format.text.Limits;
import dev.reweave.format.text.Malformed;
import dev.reweave.format.text.ReadOptions;
import dev.reweave.format.text.Warnings;
import dev.reweave.refusal.Refusal;
import dev.reweave.topology.Components;
import dev.reweave.topology.Links;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.Arrays;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Collects the links from any reader, within the limits, and applies the rules that they share. */
public final class TopologyBuilder {
  /** What a link takes until the topology is finished and stored, rounded up. */
  private static final int LINK_BYTES = 64;

  public final NodeTable nodes;

  public final Limits limits;
  public final Warnings warnings;

  private final ReadOptions options;

  private final LongArrayList links = new LongArrayList();
  private final LongArrayList cables = new LongArrayList();

  private @Nullable Format undirectedUnlessStated;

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
    nodes = new NodeTable(options.byLabel(), limits, warnings, heap);
  }

  public void link(String source, String target, int line) {
    link(nodes.mention(source, line), nodes.mention(target, line), line);
  }

  public void link(int tail, int head, int line) {
    if (tail == head) {
      warnings.add(
          "A self-loop is dropped", Malformed.quote(nodes.keys().get(tail)) + " on line " + line);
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

  public boolean hasLinkAt(int index, String source, String target) {
    return index < links.size()
        && links.getLong(index) == Links.of(nodes.idOf(source), nodes.idOf(target));
  }

  public LongList links() {
    return links;
  }

  public boolean everyLinkHasMirror() {
    return Mirrors.areComplete(links.toLongArray());
  }

  /** For tables, which often list an undirected link from both its ends. */
  public void countMirrorsAsOneLink() {
    mirrorsAreOneLink = true;
  }

  public Topology finish() {
    NodeTable.Sorted sorted = nodes.finish();
    int[] sortedId = sorted.positions();
    warnOfDefaults();
    long[] kept = mirrorsAreOneLink && !directed() ? withoutMirrors() : links.toLongArray();
    Arrays.setAll(
        kept, at -> Links.of(sortedId[Links.tail(kept[at])], sortedId[Links.head(kept[at])]));
    Topology topology = new Topology(sorted.names(), directed(), kept);
    topology = mergeParallel ? merged(topology) : topology;
    return options.largestComponent() ? largestPart(topology) : topology;
  }

  private void warnOfDefaults() {

    if (undirectedUnlessStated != null && statedDirection == null && directed()) {
      warnings.add(
          undirectedUnlessStated
              + " that states no direction is undirected by its specification, but is read as"
              + " directed; pass directed=false to follow the specification");
    }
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
          Refusal.sample(topology.names().notIn(kept)));
    }
    return topology.on(kept);
  }
}
