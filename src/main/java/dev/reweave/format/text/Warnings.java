package dev.reweave.format.text;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Gathers warnings, one for each kind with its first example, however often it occurs. */
public final class Warnings {
  private final Map<String, String> firstExamples = new LinkedHashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();

  public void add(String kind) {
    add(kind, "");
  }

  public void add(String kind, String example) {
    firstExamples.putIfAbsent(kind, example);
    counts.merge(kind, 1, Integer::sum);
  }

  /** For what may occur on every row, where only the first example is worth building. */
  public void add(String kind, Supplier<String> example) {
    add(kind, firstExamples.containsKey(kind) ? "" : example.get());
  }

  public List<String> toList() {
    return firstExamples.entrySet().stream()
        .map(
            first -> {
              int more = counts.getOrDefault(first.getKey(), 1) - 1;
              return first.getValue().isEmpty()
                  ? first.getKey() + "."
                  : first.getKey()
                      + ": "
                      + first.getValue()
                      + (more > 0 ? ", and " + more + " more." : ".");
            })
        .toList();
  }
}
