package dev.reweave.format.table;

import dev.reweave.format.building.TopologyBuilder;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells from a table's ports which rows are one cable seen from its two ends. */
final class Cables {
  private static final int CABLE_BYTES = 180;

  /** A device writes GigabitEthernet0/1, and its neighbour Gig 0/1 or Gi0/1. */
  private static final Pattern LONG_FORM = Pattern.compile("(?<=^[a-z]{2})[a-z -]++(?=\\d)");

  private final TopologyBuilder builder;

  /** How many more rows gave each cable from its lower end than from its higher one. */
  private final Object2IntOpenHashMap<Cable> surplus = new Object2IntOpenHashMap<>();

  private record Cable(int lower, String lowerPort, int higher, String higherPort) {}

  Cables(TopologyBuilder builder) {
    this.builder = builder;
  }

  void add(int tail, String tailPort, int head, String headPort) {
    if (tail == head || isUnknown(tailPort) || isUnknown(headPort)) {
      return;
    }
    builder.reserve(CABLE_BYTES + 2L * (tailPort.length() + headPort.length()));
    Cable cable =
        tail < head
            ? new Cable(tail, shortForm(tailPort), head, shortForm(headPort))
            : new Cable(head, shortForm(headPort), tail, shortForm(tailPort));
    int side = tail < head ? 1 : -1;
    boolean mirrorsEarlierRow = surplus.addTo(cable, side) * side < 0;
    if (!mirrorsEarlierRow) {
      builder.cable(cable.lower(), cable.higher());
    }
  }

  private static boolean isUnknown(String port) {
    return switch (port.toLowerCase(Locale.ROOT)) {
      case "", "-", "?", "na", "n/a", "unknown" -> true;
      default -> false;
    };
  }

  private static String shortForm(String port) {
    return LONG_FORM.matcher(port.toLowerCase(Locale.ROOT)).replaceFirst("");
  }
}
