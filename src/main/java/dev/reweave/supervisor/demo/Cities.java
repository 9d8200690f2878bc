package dev.reweave.supervisor.demo;

import dev.reweave.topology.NodeNames;
import dev.reweave.topology.latency.RoundTripTable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Forty cities, with round trips that are modelled from their distances and were never measured.
 */
final class Cities {
  /** Each has its latitude and longitude. */
  private static final String PLACES =
      """
      amsterdam 52.4 4.9, athens 38.0 23.7, auckland -36.8 174.8, bangkok 13.8 100.5, bogota 4.7 -74.1,
      buenos-aires -34.6 -58.4, cairo 30.0 31.2, cape-town -33.9 18.4, chicago 41.9 -87.6, dallas 32.8 -96.8,
      delhi 28.6 77.2, dubai 25.2 55.3, dublin 53.3 -6.3, frankfurt 50.1 8.7, helsinki 60.2 24.9,
      hong-kong 22.3 114.2, istanbul 41.0 29.0, jakarta -6.2 106.8, johannesburg -26.2 28.0, lagos 6.5 3.4,
      lima -12.0 -77.0, london 51.5 -0.1, los-angeles 34.1 -118.2, madrid 40.4 -3.7, mexico-city 19.4 -99.1,
      miami 25.8 -80.2, milan 45.5 9.2, mumbai 19.1 72.9, nairobi -1.3 36.8, new-york 40.7 -74.0,
      paris 48.9 2.4, santiago -33.4 -70.7, sao-paulo -23.6 -46.6, seattle 47.6 -122.3, seoul 37.6 127.0,
      singapore 1.4 103.8, sydney -33.9 151.2, tokyo 35.7 139.7, toronto 43.7 -79.4, warsaw 52.2 21.0
      """;

  private static final double EARTH_RADIUS_KM = 6371;

  /**
   * Light covers 100 km of fibre and back in a millisecond, and cables are half as long again as
   * the great circle.
   */
  private static final double MILLIS_FOR_KM = 0.015;

  private static final double MILLIS_FOR_ACCESS = 2;

  private Cities() {}

  static RoundTripTable roundTrips() {
    List<String[]> cities =
        Stream.of(PLACES.strip().split(",\\s+"))
            .map(city -> city.split(" "))
            .sorted(Comparator.comparing(city -> city[0]))
            .toList();
    return RoundTripTable.of(
        NodeNames.of(cities.stream().map(city -> city[0]).toList()),
        (one, other) ->
            Math.round(
                MILLIS_FOR_ACCESS
                    + MILLIS_FOR_KM * kilometres(cities.get(one), cities.get(other))));
  }

  private static double kilometres(String[] one, String[] other) {
    double north = radians(one[1]);
    double otherNorth = radians(other[1]);
    return EARTH_RADIUS_KM
        * Math.acos(
            Math.sin(north) * Math.sin(otherNorth)
                + Math.cos(north)
                    * Math.cos(otherNorth)
                    * Math.cos(radians(one[2]) - radians(other[2])));
  }

  private static double radians(String degrees) {
    return Math.toRadians(Double.parseDouble(degrees));
  }
}
