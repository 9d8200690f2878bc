package dev.reweave.planner;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws lines as SVG, with a logarithmic horizontal axis. */
public final class LineChart {
  private static final List<String> COLOURS = List.of("#1f5fa8", "#e0a030", "#2e8b57", "#a83a5a");
  private static final int LEFT = 80;
  private static final int WIDTH = 480;
  private static final int BOTTOM = 340;
  private static final int HEIGHT = 300;

  private final int[] sizes;
  private final String unit;
  private final double[] ticks;
  private final DoubleUnaryOperator scale;
  private final StringBuilder svg = new StringBuilder();
  private double lastLabel;

  private LineChart(int[] sizes, String unit, DoubleStream ticks, DoubleUnaryOperator scale) {
    this.sizes = sizes;
    this.unit = unit;
    this.ticks = ticks.toArray();
    this.scale = scale;
  }

  /** Each line has one value for each number of nodes, and the values go up in powers of ten. */
  public static String draw(String title, int[] sizes, Map<String, int[]> lines) {
    int decades = (int) Math.ceil(Math.log10(highestIn(lines)));
    DoubleStream ticks =
        IntStream.rangeClosed(0, decades).mapToDouble(decade -> Math.pow(10, decade));
    return draw(new LineChart(sizes, "nodes", ticks, Math::log10), title, lines);
  }

  /** The same with values that go up from 0 in hundreds. */
  public static String drawLinear(
      String title, int[] sizes, String unit, Map<String, int[]> lines) {
    DoubleStream ticks =
        IntStream.rangeClosed(0, highestIn(lines) / 100 + 1)
            .mapToDouble(hundreds -> 100.0 * hundreds);
    return draw(new LineChart(sizes, unit, ticks, value -> value), title, lines);
  }

  private static int highestIn(Map<String, int[]> lines) {
    return lines.values().stream().flatMapToInt(Arrays::stream).max().orElseThrow();
  }

  private static String draw(LineChart chart, String title, Map<String, int[]> lines) {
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
    for (double value : ticks) {
      add("<path d='M%d %.1fh%d' stroke='#ddd'/>", LEFT, top(value), WIDTH);
      add("<text x='%d' y='%.1f' text-anchor='end'>%,.0f</text>", LEFT - 8, top(value) + 4, value);
    }
    for (int size : sizes) {
      add(
          "<text x='%.1f' y='%d' text-anchor='middle'>%,d %s</text>",
          left(size), BOTTOM + 22, size, unit);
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
        LEFT + WIDTH + 8, labelAt(top(values[values.length - 1]) + 4), colour, name);
  }

  /** Lines that end close together get their labels one below the other. */
  private double labelAt(double wanted) {
    lastLabel = Math.abs(wanted - lastLabel) < 14 ? lastLabel + 14 : wanted;
    return lastLabel;
  }

  private double left(double size) {
    return LEFT
        + WIDTH * Math.log(size / sizes[0]) / Math.log((double) sizes[sizes.length - 1] / sizes[0]);
  }

  private double top(double value) {
    return BOTTOM
        - HEIGHT * scale.applyAsDouble(value) / scale.applyAsDouble(ticks[ticks.length - 1]);
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
