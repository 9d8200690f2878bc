package dev.reweave.supervisor.plan;

import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Which steps are applied: all before {@code prefix}, and those in {@code ahead}, in rising order.
 */
public record Applied(int prefix, List<Integer> ahead) {

  public int count() {
    return prefix + ahead.size();
  }

  public Applied with(Collection<Integer> more) {
    NavigableSet<Integer> later = new TreeSet<>(ahead);
    later.addAll(more);
    int next = prefix;
    while (later.remove(next)) {
      next++;
    }
    return new Applied(next, List.copyOf(later));
  }
}
