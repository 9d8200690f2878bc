package dev.reweave.format.table;

import dev.reweave.format.table.Rows.Row;
import dev.reweave.format.text.Cells;
import java.util.Collections;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Recognises Cytoscape's SIF, and any table with a relation or a port between the two ends. */
final class Sif {
  private static final Pattern RELATION =
      Pattern.compile(
          "(?i)p[pdrm]|rc|cr|gl|mp|(interacts|links?|linked|connects|connected|peers)(["
              + " _-]?(with|to))?|interaction|activates|inhibits|binds");

  private Sif() {}

  static void refuse(TableLayout layout) {
    // A first row with several targets passes for a title, so it is judged with the rest too.
    if (layout.isPlain() && (matches(layout.body()) || matches(layout.sample()))) {
      throw layout.doubt(
          layout.sample().row(0),
          "the second column seems to hold no nodes, as in a SIF file. Write one link a row, under"
              + " a header that names the columns source and target");
    }
  }

  private static boolean matches(TableSample sample) {
    TableSample rows = sample.where(row -> row.width() > 1);
    if (rows.size() == 0
        || rows.any(row -> row.width() == 2)
        || sample.shareValue(0, 1)
        || rows.shareValue(1, 2)) {
      return false;
    }
    Set<String> middles = rows.values(1);
    if (middles.stream().noneMatch(middle -> middle.chars().anyMatch(Character::isLetterOrDigit))) {
      // These are arrows, which have a refusal of their own.
      return false;
    }
    Set<String> sources = sample.values(0);
    Set<String> targets =
        rows.rows().stream()
            .flatMap(row -> row.cells().stream().skip(2))
            .collect(Collectors.toSet());
    boolean weights = targets.stream().noneMatch(Cells::isWord);
    if (middles.stream().allMatch(RELATION.asMatchPredicate())) {
      return !weights || sources.stream().allMatch(Cells::isWhole);
    }
    boolean targetsAreSources = !Collections.disjoint(sources, targets);
    if (weights) {
      // Between two columns of numbers, a few words are relations and not the hubs of a star.
      return sources.stream().allMatch(Cells::isWhole)
          && targets.stream().allMatch(Cells::isWhole)
          && middles.stream().noneMatch(Cells::isNumber)
          && middles.size() <= Math.max(1, sources.size() / 2)
          && (targetsAreSources
              || (sources.size() == 1 && targets.size() > 2)
              || rows.any(row -> row.width() > 3))
          && !rows.any(row -> row.cell(0).equals(row.cell(2)));
    }
    // Parallel links between one pair would have numbered labels, such as eth0 and eth1.
    boolean star =
        sources.size() == 1
            && middles.size() == 1
            && targets.stream().map(Cells::withoutDigits).distinct().count() > 2;
    return targetsAreSources || star || rows.all(Sif::hasLikeEnds);
  }

  private static boolean hasLikeEnds(Row row) {
    return Cells.areNumberedAlike(row.cell(0), row.cell(2))
        && !Cells.areNumberedAlike(row.cell(0), row.cell(1));
  }
}
