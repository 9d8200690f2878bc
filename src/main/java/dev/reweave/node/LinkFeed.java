package dev.reweave.node;

import dev.reweave.protocol.Link;
import dev.reweave.protocol.Node;
import dev.reweave.protocol.Records;
import dev.reweave.web.ChangeSignal;
import dev.reweave.web.EventStreams;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/**
 * The node's links as applications see them. Each event is the whole list, so a missed one is
 * harmless.
 */
@Component
class LinkFeed {
  private static final int REMEMBERED = 16;

  final ChangeSignal changes = new ChangeSignal();

  private final Deque<Snapshot> recent = new ArrayDeque<>();

  record NodeLinks(String node, List<NodeLink> links) {}

  record NodeLink(
      String id,
      String peer,
      Link.Direction direction,
      Link.State state,
      String address,
      Map<String, String> attributes) {}

  private record Snapshot(long id, NodeLinks links) {}

  synchronized void publish(Node node) {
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
                            link.peer().attributes()))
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

  synchronized NodeLinks current() {
    return recent.getLast().links();
  }

  /** What follows an event; or the present list, if that event is not remembered. */
  synchronized EventStreams.Batch after(long id) {
    long from =
        id >= recent.getFirst().id() && id <= recent.getLast().id()
            ? id + 1
            : recent.getLast().id();
    return new EventStreams.Batch(
        recent.stream()
            .filter(snapshot -> snapshot.id() >= from)
            .map(
                snapshot ->
                    new EventStreams.Event(snapshot.id(), "links", Records.write(snapshot.links())))
            .toList(),
        false);
  }
}
