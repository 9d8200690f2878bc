package dev.reweave.agent.links;

import dev.reweave.host.ChangeSignal;
import dev.reweave.http.EventLoop;
import dev.reweave.protocol.Link;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.Records;
import dev.reweave.protocol.observed.Health;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The node's links as applications see them. Each event is the whole list, so a missed one is
 * harmless.
 */
public final class LinkFeed {
  private static final int REMEMBERED = 16;

  public final ChangeSignal changes = new ChangeSignal();

  private final Deque<Snapshot> recent = new ArrayDeque<>();
  private Map<String, Health> health = Map.of();
  private @Nullable Node node;

  /** The answer of GET /node/v1/links. */
  public record NodeLinks(String node, List<NodeLink> links) {}

  /** One link, with what its peer says of itself. */
  public record NodeLink(
      String id,
      String peer,
      Link.Direction direction,
      Link.State state,
      String address,
      Map<String, String> attributes,
      Health health) {}

  private record Snapshot(long id, NodeLinks links) {}

  /** By the neighbours' keys. */
  public synchronized void publish(Map<String, Health> latest) {
    health = latest;
    Optional.ofNullable(node).ifPresent(this::publish);
  }

  public synchronized void publish(Node node) {
    this.node = node;
    NodeLinks links =
        new NodeLinks(
            node.settings().self().name(),
            node.stored().links().values().stream()
                .map(
                    link ->
                        new NodeLink(
                            link.id(),
                            link.peer().name(),
                            link.direction(),
                            link.state(),
                            link.peer().address(),
                            link.peer().attributes(),
                            health.getOrDefault(link.peer().key(), Health.UNKNOWN)))
                .toList());
    if (recent.isEmpty() || !links.equals(current())) {
      // Ids start from the clock, so that they keep rising across restarts.
      recent.add(
          new Snapshot(
              recent.isEmpty() ? System.currentTimeMillis() * 1000 : recent.getLast().id() + 1,
              links));
      if (recent.size() > REMEMBERED) {
        recent.removeFirst();
      }
      changes.fire();
    }
  }

  public synchronized NodeLinks current() {
    return recent.getLast().links();
  }

  /**
   * The event after one, and no more, since each may be large; or the present list, if that event
   * is not remembered.
   */
  public synchronized EventLoop.Batch after(long id) {
    long from =
        id >= recent.getFirst().id() && id <= recent.getLast().id()
            ? id + 1
            : recent.getLast().id();
    return new EventLoop.Batch(
        recent.stream()
            .filter(snapshot -> snapshot.id() >= from)
            .limit(1)
            .map(
                snapshot ->
                    new EventLoop.Event(snapshot.id(), "links", Records.write(snapshot.links())))
            .toList(),
        false);
  }
}
