package dev.reweave.protocol.observed;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of a report that comes from checks, hooks and probes. It is the node's own word.
 *
 * @param links of the neighbours that have been checked
 * @param retiringFaults the last few
 * @param roundTrips in milliseconds, by the keys of the members that it has measured
 * @param version the agent's release
 */
public record Observations(
    List<LinkStatus> links,
    List<RetiringFault> retiringFaults,
    Map<String, Double> roundTrips,
    @Nullable String version) {
  public static final Observations NONE = new Observations(List.of(), List.of(), Map.of(), null);

  /**
   * The link to one neighbour.
   *
   * @param forMillis for how long it has been so, which needs no common clock
   * @param message of the last check or hook that failed, while it is FAILING
   * @param agentSilent whether the neighbour's agent does not answer either
   * @param lossPercent of round trips, if a handler measures that
   */
  public record LinkStatus(
      String peer,
      Health health,
      long forMillis,
      @Nullable String message,
      @Nullable Double roundTripMillis,
      boolean agentSilent,
      @Nullable Double lossPercent) {}

  /** A step that has taken a link away although traffic may not have left it. */
  public record RetiringFault(String orderId, String peer, String message) {}
}
