package dev.reweave.agent.members;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The members to which links lead that both ends have signed (rule M2). One depth-first search
 * finds them and the cut nodes among them, in time linear in the listings.
 */
final class LinkGraph {
  private final List<Visit> visits = new ArrayList<>();
  private final Map<Long, Visit> byId = new HashMap<>();

  private static final class Visit {
    final Row row;
    final int index;
    final @Nullable Visit parent;
    int next;
    int low;
    int end;
    int places;

    /** Of the members that can be reached only through this one. */
    int placesBehind;

    Visit(Row row, int index, @Nullable Visit parent) {
      this.row = row;
      this.index = index;
      this.parent = parent;
      low = index;
      places = row.places;
    }
  }

  /**
   * Those that are only named by a neighbour of release 0.1.0 count as leaves, so that such a name
   * joins no two parts.
   */
  static LinkGraph of(Row own, Map<Long, Row> rows) {
    LinkGraph linked = new LinkGraph(own, rows, id -> false);
    return linked.visits.stream().allMatch(visit -> visit.row.beyond.length == 0)
        ? linked
        : new LinkGraph(own, rows, id -> !linked.reaches(id));
  }

  private LinkGraph(Row own, Map<Long, Row> rows, LongPredicate mayBeBeyond) {
    for (Visit at = enter(own, null); at != null; ) {
      if (at.next == at.row.neighbours.length) {
        for (long id : at.row.beyond) {
          Row named = rows.get(id);
          if (named != null
              && mayBeBeyond.test(id)
              && !reaches(id)
              && named.confirmsBeyond(at.row.id)) {
            leave(enter(named, at));
          }
        }
        at = leave(at);
        continue;
      }
      Row neighbour = rows.get(at.row.neighbours[at.next++]);
      if (neighbour != null && neighbour.confirms(at.row.id)) {
        Visit earlier = byId.get(neighbour.id);
        if (earlier == null) {
          at = enter(neighbour, at);
        } else if (earlier.row.neighbours.length > 0) {
          at.low = Math.min(at.low, earlier.index);
        }
      }
    }
  }

  private Visit enter(Row row, @Nullable Visit parent) {
    Visit visit = new Visit(row, visits.size(), parent);
    visits.add(visit);
    byId.put(row.id, visit);
    return visit;
  }

  private @Nullable Visit leave(Visit done) {
    done.end = visits.size();
    Visit parent = done.parent;
    if (parent != null) {
      parent.low = Math.min(parent.low, done.low);
      parent.places += done.places;
      parent.placesBehind += done.low >= parent.index ? done.places : 0;
    }
    return parent;
  }

  boolean reaches(long id) {
    return byId.containsKey(id);
  }

  /** This node first, and each other after a neighbour of its own. */
  List<Row> rows() {
    return visits.stream().map(visit -> visit.row).toList();
  }

  int places() {
    return visits.get(0).places;
  }

  /**
   * The most places behind one other member. A member through which all of this node's paths lead
   * does not count, since the whole mesh lies behind it.
   */
  int largestGroup() {
    int trunk = 0;
    while (trunk + 1 < visits.size()
        && visits.get(trunk + 1).end == visits.size()
        && isOnlyWayOn(trunk + 1)) {
      trunk++;
    }
    return visits.stream().skip(trunk + 1L).mapToInt(gate -> gate.placesBehind).max().orElse(0);
  }

  private boolean isOnlyWayOn(int index) {
    Visit gate = visits.get(index);
    return gate.placesBehind == gate.places - gate.row.places;
  }

  /**
   * Where over half of all places lie behind one other member, the smallest such group; and else
   * nothing. The keys that a member makes up have no links but through it.
   */
  List<Row> crowd() {
    return visits.stream()
        .skip(1)
        .filter(gate -> 2 * gate.placesBehind > places())
        .min(Comparator.comparingInt(gate -> gate.placesBehind))
        .stream()
        .flatMap(
            gate ->
                visits.stream().filter(child -> child.parent == gate && child.low >= gate.index))
        .flatMap(child -> visits.subList(child.index, child.end).stream())
        .map(visit -> visit.row)
        .toList();
  }
}
