package dev.reweave.format.table;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Recognises the Trivial Graph Format, whose lone # between nodes and links is no comment. */
final class Tgf {
  private Tgf() {}

  static boolean recognises(String start) {
    List<String> lines = start.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    int divider = lines.indexOf("#");
    if (divider < 2 || divider == lines.size() - 1) {
      return false;
    }
    List<String[]> nodes = words(lines.subList(0, divider));
    Set<String> ids = nodes.stream().map(node -> node[0]).collect(Collectors.toSet());
    return ids.size() == nodes.size()
        && nodes.stream()
            .noneMatch(node -> node.length > 1 && !node[1].equals(node[0]) && ids.contains(node[1]))
        && words(lines.subList(divider + 1, lines.size())).stream()
            .limit(nodes.size())
            .allMatch(link -> link.length > 1 && ids.contains(link[0]) && ids.contains(link[1]));
  }

  private static List<String[]> words(List<String> lines) {
    return lines.stream().map(line -> line.split("\\s+", 3)).toList();
  }
}
