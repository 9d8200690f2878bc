package dev.reweave.protocol;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * All that a node keeps on disk.
 *
 * @param counter the last transaction number that it minted
 * @param applied the ids of the last few orders that it carried out
 * @param lineage absent until the node has started with a signer
 */
public record NodeState(
    SortedMap<String, Link> links,
    SortedMap<String, Transaction> transactions,
    long counter,
    Mark mark,
    List<String> applied,
    Membership membership,
    @Nullable Lineage lineage) {
  public NodeState(
      SortedMap<String, Link> links,
      SortedMap<String, Transaction> transactions,
      long counter,
      Mark mark,
      List<String> applied,
      Membership membership) {
    this(links, transactions, counter, mark, applied, membership, null);
  }

  /** The latest attempt that was seen from a supervisor. No earlier one can start a step. */
  public record Mark(String supervisorKey, long epoch, long sequence) {
    boolean precedes(Mark other) {
      return !supervisorKey.equals(other.supervisorKey)
          || epoch < other.epoch
          || (epoch == other.epoch && sequence < other.sequence);
    }
  }

  public static NodeState initial(List<Link> links) {
    SortedMap<String, Link> byId = new TreeMap<>();
    links.forEach(link -> byId.put(link.id(), link));
    return new NodeState(byId, new TreeMap<>(), 0, new Mark("", 0, 0), List.of(), Membership.NEW);
  }
}
