package dev.reweave.protocol;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a node's operator has decided about who belongs.
 *
 * @param invitations the public key of each open invitation, with the time at which it expires
 * @param joining the join that awaits its sponsor's answer
 * @param lastNeighbour of a node that has left; through it a supervisor can still find the rest
 * @param acknowledged whether that neighbour has heard of the leave
 * @param gone the keys of neighbours that left or were evicted; they stay refused
 * @param policyWaived present while the operator has set the policy aside in order to leave
 */
public record Membership(
    Status status,
    Map<String, Long> invitations,
    Message.@Nullable Join joining,
    @Nullable Contact lastNeighbour,
    boolean acknowledged,
    Set<String> gone,
    @Nullable Boolean policyWaived) {
  static final Membership NEW =
      new Membership(Status.MEMBER, Map.of(), null, null, false, Set.of(), null);

  /** A LEAVING node takes no new step or link, and one that has LEFT never returns. */
  public enum Status {
    MEMBER,
    LEAVING,
    LEFT
  }

  public Membership {
    invitations = Collections.unmodifiableMap(new TreeMap<>(invitations));
    gone = Collections.unmodifiableSet(new TreeSet<>(gone));
  }

  Membership waivingPolicy(boolean waived) {
    return new Membership(
        status,
        invitations,
        joining,
        lastNeighbour,
        acknowledged,
        gone,
        waived ? Boolean.TRUE : null);
  }

  /** Any change of status voids the invitations. */
  Membership as(Status next, @Nullable Contact neighbour) {
    return new Membership(next, Map.of(), joining, neighbour, false, gone, policyWaived);
  }

  Membership withLastNeighbour(UnaryOperator<Contact> update) {
    return lastNeighbour == null
        ? this
        : new Membership(
            status,
            invitations,
            joining,
            update.apply(lastNeighbour),
            acknowledged,
            gone,
            policyWaived);
  }

  Membership heardOf() {
    return new Membership(status, invitations, joining, lastNeighbour, true, gone, policyWaived);
  }

  /** The neighbour that has yet to hear that this node left. */
  public @Nullable Contact farewell() {
    return acknowledged ? null : lastNeighbour;
  }

  Membership changingInvitations(Consumer<Map<String, Long>> change) {
    Map<String, Long> open = new HashMap<>(invitations);
    change.accept(open);
    return new Membership(status, open, joining, lastNeighbour, acknowledged, gone, policyWaived);
  }

  Membership awaiting(Message.@Nullable Join join) {
    return new Membership(
        status, invitations, join, lastNeighbour, acknowledged, gone, policyWaived);
  }

  Membership without(String key) {
    return new Membership(
        status,
        invitations,
        joining,
        lastNeighbour,
        acknowledged,
        Stream.concat(gone.stream(), Stream.of(key)).collect(Collectors.toSet()),
        policyWaived);
  }
}
