package dev.reweave.supervisor.plan;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Which steps are applied: all before {@code prefix}, and those in {@code ahead}, in rising order.
 */
public record Applied(int prefix, List<Integer> ahead) {
  /** The steps from first to last, both included. */
  record StepRange(int first, int last) {}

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

  List<StepRange> ranges() {
    List<StepRange> ranges =
        new ArrayList<>(prefix == 0 ? List.of() : List.of(new StepRange(0, prefix - 1)));
    for (int index : ahead) {
      boolean adjoins = !ranges.isEmpty() && ranges.get(ranges.size() - 1).last() == index - 1;
      ranges.add(new StepRange(adjoins ? ranges.remove(ranges.size() - 1).first() : index, index));
    }
    return ranges;
  }
}
