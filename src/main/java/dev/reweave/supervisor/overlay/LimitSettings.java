package dev.reweave.supervisor.overlay;

import static java.util.Objects.requireNonNullElse;

import dev.reweave.format.text.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/** The settings behind {@link Limits}. */
@ConfigurationProperties("reweave.limits")
public record LimitSettings(
    @Nullable DataSize body,
    @Nullable Integer nodes,
    @Nullable Integer links,
    @Nullable Integer nameLength,
    @Nullable Integer depth) {
  public Limits toLimits() {
    Limits usual = Limits.DEFAULT;
    return new Limits(
        body == null ? usual.bytes() : body.toBytes(),
        requireNonNullElse(nodes, usual.nodes()),
        requireNonNullElse(links, usual.links()),
        requireNonNullElse(nameLength, usual.nameLength()),
        requireNonNullElse(depth, usual.depth()));
  }
}
