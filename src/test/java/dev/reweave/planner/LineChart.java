package dev.reweave.planner;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws lines as SVG, with both axes in powers of ten. */
final class LineChart {
  private static final List<String> COLOURS = List.of("#1f5fa8", "#e0a030", "#2e8b57", "#a83a5a");
  private static final int LEFT = 80;
  private static final int WIDTH = 480;
  private static final int BOTTOM = 340;
  private static final int HEIGHT = 300;

  private final int[] sizes;
  private final int decades;
  private final StringBuilder svg = new StringBuilder();

  private LineChart(int[] sizes, int highest) {
    this.sizes = sizes;
    decades = (int) Math.ceil(Math.log10(highest));
  }

  /** Each line has one value for each size. */
  static String draw(String title, int[] sizes, Map<String, int[]> lines) {
    LineChart chart =
        new LineChart(
            sizes, lines.values().stream().flatMapToInt(Arrays::stream).max().orElseThrow());
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='380' font-family='sans-serif'"
            + " font-size='13'>");
    chart.add(
        "<rect width='740' height='380' fill='white'/><text x='%d' y='22'"
            + " font-weight='bold'>%s</text>",
        LEFT, title);
    chart.addAxes();
    int series = 0;
    for (Map.Entry<String, int[]> line : lines.entrySet()) {
      chart.addLine(series++, line.getKey(), line.getValue());
    }
    return chart.svg + "</svg>\n";
  }

  private void addAxes() {
    for (int decade = 0; decade <= decades; decade++) {
      double value = Math.pow(10, decade);
      add("<path d='M%d %.1fh%d' stroke='#ddd'/>", LEFT, top(value), WIDTH);
      add("<text x='%d' y='%.1f' text-anchor='end'>%,.0f</text>", LEFT - 8, top(value) + 4, value);
    }
    for (int size : sizes) {
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%,d nodes</text>",
          left(size), BOTTOM + 22, size);
    }
  }

  private void addLine(int series, String name, int[] values) {
    String points =
        IntStream.range(0, sizes.length)
            .mapToObj(
                at -> String.format(Locale.ROOT, "%.1f,%.1f", left(sizes[at]), top(values[at])))
            .collect(Collectors.joining(" "));
    String colour = COLOURS.get(series);
    add("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>", points, colour);
    add(
        "<text x='%d' y='%.1f' fill='%s'>%s</text>",
        LEFT + WIDTH + 8, top(values[values.length - 1]) + 4, colour, name);
  }

  private double left(double size) {
    return LEFT
        + WIDTH * Math.log(size / sizes[0]) / Math.log((double) sizes[sizes.length - 1] / sizes[0]);
  }

  private double top(double value) {
    return BOTTOM - HEIGHT * Math.log10(value) / decades;
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
