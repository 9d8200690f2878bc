package dev.reweave.protocol;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node's operator has decided about who belongs.
 *
 * @param invitations the public key of each open invitation, with the time at which it expires
 * @param joining the join that awaits its sponsor's answer
 * @param farewell the last neighbour, until it has heard that this node left
 * @param gone the keys of neighbours that left or were evicted; they stay refused
 */
public record Membership(
    Status status,
    Map<String, Long> invitations,
    Message.@Nullable Join joining,
    @Nullable Contact farewell,
    Set<String> gone) {
  static final Membership NEW = new Membership(Status.MEMBER, Map.of(), null, null, Set.of());

  /** A LEAVING node takes no new link, and one that has LEFT never returns. */
  public enum Status {
    MEMBER,
    LEAVING,
    LEFT
  }

  public Membership {
    invitations = Collections.unmodifiableMap(new TreeMap<>(invitations));
    gone = Collections.unmodifiableSet(new TreeSet<>(gone));
  }

  /** Any change of status voids the invitations. */
  Membership as(Status next, @Nullable Contact lastNeighbour) {
    return new Membership(next, Map.of(), joining, lastNeighbour, gone);
  }

  Membership changingInvitations(Consumer<Map<String, Long>> change) {
    Map<String, Long> open = new HashMap<>(invitations);
    change.accept(open);
    return new Membership(status, open, joining, farewell, gone);
  }

  Membership awaiting(Message.@Nullable Join join) {
    return new Membership(status, invitations, join, farewell, gone);
  }

  Membership without(String key) {
    return new Membership(
        status,
        invitations,
        joining,
        farewell,
        Stream.concat(gone.stream(), Stream.of(key)).collect(Collectors.toSet()));
  }
}
