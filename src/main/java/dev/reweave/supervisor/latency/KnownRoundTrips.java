package dev.reweave.supervisor.latency;

import dev.reweave.rules.OverlayRules;
import dev.reweave.supervisor.fleet.observed.ObservationListener;
import dev.reweave.supervisor.overlay.Overlay;
import dev.reweave.supervisor.plan.conditions.Condition;
import dev.reweave.supervisor.plan.conditions.ConditionSource;
import dev.reweave.supervisor.store.Database;
import dev.reweave.supervisor.store.attachments.Attachment;
import dev.reweave.topology.NodeNames;
import dev.reweave.topology.Topology;
import dev.reweave.topology.latency.RoundTripTable;
import dev.reweave.topology.latency.RoundTrips;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/**
 * Stores each overlay's round trips. An uploaded value wins over a measured one, and that over an
 * estimate.
 */
@Component
public class KnownRoundTrips implements ConditionSource, ObservationListener {
  private final Attachment<RoundTripTable> uploaded;
  private final Attachment<MeasuredPairs> measured;

  private record Known(KnownRoundTrips source, String overlayId, String version)
      implements Condition {
    @Override
    public OverlayRules restrict(OverlayRules others, Topology present) {
      return version.isEmpty()
          ? others
          : others.with(source.on(overlayId, present.names()), version);
    }
  }

  KnownRoundTrips(Database database) {
    uploaded = new Attachment<>(database, "uploaded-round-trips", TableBytes::decode);
    measured =
        new Attachment<>(
            database,
            "measured-round-trips",
            json -> new MeasuredPairs(JsonMapper.shared().readValue(json, Measurements.class)));
  }

  @Override
  public Condition read(Overlay overlay) {
    return new Known(
        this, overlay.id(), uploaded.version(overlay.id()) + measured.version(overlay.id()));
  }

  public RoundTrips on(String overlayId, NodeNames members) {
    MeasuredPairs pairs = measuredOf(overlayId);
    return uploadedOf(overlayId)
        .on(members)
        .or(pairs.measuredOn(members))
        .or(pairs.estimatedOn(members));
  }

  public RoundTripTable uploadedOf(String overlayId) {
    return uploaded.read(overlayId).orElse(RoundTripTable.EMPTY);
  }

  public String versionOfUpload(Overlay overlay) {
    return uploaded.version(overlay.id());
  }

  MeasuredPairs measuredOf(String overlayId) {
    return measured.read(overlayId).orElse(MeasuredPairs.NONE);
  }

  /** Replaces all that was uploaded. The caller holds the overlay's lock. */
  public void upload(Overlay locked, RoundTripTable table) {
    uploaded.write(locked.id(), TableBytes.encode(table));
  }

  void deleteUploaded(Overlay locked) {
    uploaded.delete(locked.id());
  }

  @Override
  public void observed(
      Overlay locked,
      Topology topology,
      Map<String, Reported> byName,
      Map<String, String> namesByKey) {
    Map<String, Map<String, Double>> reports = new HashMap<>();
    byName.forEach(
        (name, reported) ->
            reported
                .seen()
                .roundTrips()
                .forEach(
                    (key, millis) ->
                        reports
                            .computeIfAbsent(name, first -> new TreeMap<>())
                            .put(namesByKey.getOrDefault(key, name), millis)));
    Measurements stored = measuredOf(locked.id()).measurements;
    Measurements next = stored.updated(reports, topology.names(), System.currentTimeMillis());
    if (next.isWorthStoringAfter(stored)) {
      measured.write(locked.id(), JsonMapper.shared().writeValueAsBytes(next));
    }
  }
}
