package dev.reweave.topology.latency;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A few links to remove and to add at once. A search fills one of these again for each move. */
public final class LinkMove {
  /** Triples of two nodes and a weight. */
  final IntArrayList removed = new IntArrayList();

  final IntArrayList added = new IntArrayList();
  private final WeightedGraph graph;

  /** Takes the two ends of a link. */
  public interface Ends {
    void accept(int one, int other);
  }

  public LinkMove(WeightedGraph graph) {
    this.graph = graph;
  }

  public void clear() {
    removed.clear();
    added.clear();
  }

  public void remove(int one, int other) {
    note(removed, one, other);
  }

  public void add(int one, int other) {
    note(added, one, other);
  }

  private void note(IntArrayList links, int one, int other) {
    links.add(one);
    links.add(other);
    links.add(graph.weightOf(one, other));
  }

  public void forEach(Ends ofRemoved, Ends ofAdded) {
    forEach(removed, ofRemoved);
    forEach(added, ofAdded);
  }

  /** The added links come first, as they must to take the change back. */
  public void forEachInReverse(Ends ofAdded, Ends ofRemoved) {
    forEach(added, ofAdded);
    forEach(removed, ofRemoved);
  }

  private static void forEach(IntArrayList links, Ends action) {
    for (int at = 0; at < links.size(); at += 3) {
      action.accept(links.getInt(at), links.getInt(at + 1));
    }
  }
}
