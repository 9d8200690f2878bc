package dev.reweave.planner;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws two bars for each row as SVG, with a line at 1. */
public final class BarChart {
  private static final List<String> COLOURS = List.of("#1f5fa8", "#e0a030");
  private static final int LEFT = 270;
  private static final int ROW = 38;

  private BarChart() {}

  public static String draw(String title, List<String> series, Map<String, double[]> rows) {
    double scale = 420 / rows.values().stream().flatMapToDouble(Arrays::stream).max().orElseThrow();
    int height = 70 + ROW * rows.size();
    StringBuilder svg =
        new StringBuilder(
            tag(
                "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='%d'"
                    + " font-family='sans-serif' font-size='13'>",
                height));
    svg.append(
        tag(
            "<rect width='740' height='%d' fill='white'/><text x='%d' y='22'"
                + " font-weight='bold'>%s</text>",
            height, LEFT, title));
    for (int bar = 0; bar < series.size(); bar++) {
      svg.append(bar(LEFT + 70 * bar, 33, 12, bar, series.get(bar)));
    }
    int top = 60;
    for (Map.Entry<String, double[]> row : rows.entrySet()) {
      svg.append(
          tag("<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - 8, top + 19, row.getKey()));
      for (int bar = 0; bar < series.size(); bar++) {
        svg.append(
            bar(
                LEFT,
                top + 15 * bar,
                scale * row.getValue()[bar],
                bar,
                tag("%.1f", row.getValue()[bar]).strip()));
      }
      top += ROW;
    }
    return svg
        + tag(
            "<path d='M%.1f 54V%d' stroke='#888' stroke-dasharray='3'/></svg>",
            LEFT + scale, top - 4);
  }

  private static String bar(int left, int top, double width, int series, String label) {
    return tag(
        "<rect x='%d' y='%d' width='%.1f' height='14' fill='%s'/><text x='%.1f' y='%d'>%s</text>",
        left, top, width, COLOURS.get(series), left + width + 5, top + 12, label);
  }

  private static String tag(String format, Object... values) {
    return String.format(Locale.ROOT, format, values) + "\n";
  }
}
