package dev.reweave.topology;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The names of a topology's nodes. A node's id is its name's position in sorted order. */
public final class NodeNames {
  private final String[] sorted;

  private NodeNames(String[] sorted) {
    this.sorted = sorted;
  }

  public static NodeNames of(Collection<String> distinct) {
    String[] sorted = distinct.toArray(String[]::new);
    Arrays.sort(sorted);
    return new NodeNames(sorted);
  }

  public int size() {
    return sorted.length;
  }

  public String name(int id) {
    return sorted[id];
  }

  /** The id of a name, or -1 if there is no such node. */
  public int id(String name) {
    return Math.max(-1, Arrays.binarySearch(sorted, name));
  }

  public List<String> asList() {
    return Collections.unmodifiableList(Arrays.asList(sorted));
  }

  public List<String> notIn(NodeNames other) {
    return equals(other)
        ? List.of()
        : Arrays.stream(sorted).filter(name -> other.id(name) < 0).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NodeNames names && Arrays.equals(sorted, names.sorted);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(sorted);
  }
}
