package dev.reweave.planner.reroute;

import static java.util.Objects.requireNonNull;

import dev.reweave.planner.constraints.Constraints;
import dev.reweave.planner.model.Instance;
import dev.reweave.primitive.Step;
import dev.reweave.primitive.Steps;
import dev.reweave.rules.OverlayRules;
import dev.reweave.topology.Adjacency;
import dev.reweave.topology.Links;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An undirected plan as moves and the lives of links, with edits that can be taken back. */
final class Timeline {
  /** Stands for every link that no step takes or makes. Its users are not recorded. */
  final LinkLifetime lasting = new LinkLifetime(-1, -1);

  final Adjacency lastingLinks;
  private final List<List<LinkLifetime>> livesAt;
  private final Constraints constraints;
  private final IntArrayList editedNodes = new IntArrayList();
  private final List<Move> moves = new ArrayList<>();
  private final Deque<Runnable> undoing = new ArrayDeque<>();

  Timeline(Instance instance, Steps steps) {
    livesAt =
        Stream.<List<LinkLifetime>>generate(() -> new ArrayList<>(0))
            .limit(instance.nodeCount)
            .toList();
    lasting.listed = true;
    constraints = instance.constraints;
    Map<Long, Deque<LinkLifetime>> present = new HashMap<>();
    LongOpenHashSet touched = new LongOpenHashSet();
    for (Step<Integer> step : steps) {
      Integer consumed = step.consumedHead();
      if (consumed != null) {
        touched.add(Links.pair(step.actor(), consumed));
      }
    }
    LongArrayList untouched = new LongArrayList();
    for (long link : instance.source.links()) {
      if (touched.contains(link)) {
        arrive(present, Links.tail(link), Links.head(link));
      } else {
        untouched.add(link);
      }
    }
    lastingLinks = new Adjacency(instance.nodeCount, untouched.toLongArray());
    steps.forEach(step -> append(step, present));
    spreadEvenly();
    keepEdits();
  }

  /** Of parallel links the youngest is taken and the oldest is used, which keeps journeys apart. */
  private void append(Step<Integer> step, Map<Long, Deque<LinkLifetime>> present) {
    int actor = step.actor();
    Integer consumed = step.consumedHead();
    Integer created = step.createdHead();
    LinkLifetime from =
        consumed != null
            ? requireNonNull(present.get(Links.pair(actor, consumed))).removeLast()
            : oldest(present, actor, created == null || created == actor ? step.peer() : created);
    LinkLifetime carrier = oldest(present, actor, step.peer());
    add(
        new Move(
            moves.size(),
            step,
            from,
            carrier,
            created == null ? null : arrive(present, step.peer(), created)));
  }

  private LinkLifetime arrive(Map<Long, Deque<LinkLifetime>> present, int one, int other) {
    LinkLifetime life = newLife(one, other);
    present.computeIfAbsent(Links.pair(one, other), pair -> new ArrayDeque<>(2)).add(life);
    return life;
  }

  private LinkLifetime oldest(Map<Long, Deque<LinkLifetime>> present, int one, int other) {
    Deque<LinkLifetime> parallel = present.get(Links.pair(one, other));
    return parallel == null || parallel.isEmpty() ? lasting : parallel.getFirst();
  }

  int length() {
    return moves.size();
  }

  Move move(int position) {
    return moves.get(position);
  }

  List<LinkLifetime> livesAt(int node) {
    return livesAt.get(node);
  }

  /** Gives the moves equal gaps in time, so that there is always room between two. */
  void spreadEvenly() {
    moves.sort(Comparator.comparingDouble(move -> move.time));
    for (int at = 0; at < moves.size(); at++) {
      Move move = moves.get(at);
      move.position = at;
      move.time = (at + 1.0) / (moves.size() + 1);
      stamp(move);
    }
  }

  Steps steps() {
    spreadEvenly();
    Steps steps = new Steps();
    moves.forEach(move -> steps.add(move.step));
    return steps;
  }

  /** Whether the nodes that the edits give a link may have it, and stay within their limits. */
  boolean editsKeepConstraints() {
    OverlayRules rules = constraints.rules();
    for (int at = 0; at < editedNodes.size(); at++) {
      int node = editedNodes.getInt(at);
      int room = constraints.limitOf(node) - lastingLinks.degree(node);
      if (livesAt(node).size() > room && mostAtOnce(livesAt(node)) > room) {
        return false;
      }
      if (!rules.linksWithAll(node)
          && !livesAt(node).stream()
              .allMatch(
                  life -> life.born == LinkLifetime.START || rules.allows(life.one, life.other))) {
        return false;
      }
    }
    return true;
  }

  private static int mostAtOnce(List<LinkLifetime> lives) {
    double[] births = lives.stream().mapToDouble(life -> life.born).sorted().toArray();
    double[] deaths = lives.stream().mapToDouble(life -> life.dies).sorted().toArray();
    int most = 0;
    int dead = 0;
    for (int born = 0; born < births.length; born++) {
      while (deaths[dead] <= births[born]) {
        dead++;
      }
      most = Math.max(most, born + 1 - dead);
    }
    return most;
  }

  void keepEdits() {
    undoing.clear();
    editedNodes.clear();
  }

  void undoEdits() {
    editedNodes.clear();
    while (!undoing.isEmpty()) {
      undoing.pop().run();
    }
  }

  LinkLifetime newLife(int one, int other) {
    LinkLifetime life = new LinkLifetime(one, other);
    setListed(life, true);
    undoing.push(() -> setListed(life, false));
    return life;
  }

  void drop(LinkLifetime life) {
    setListed(life, false);
    undoing.push(() -> setListed(life, true));
  }

  void add(Move move) {
    editedNodes.addAll(move.step.nodes());
    attach(move);
    undoing.push(() -> detach(move));
  }

  /** Its links keep their times, so others may go on riding on them until they are routed anew. */
  void remove(Move move) {
    detach(move);
    undoing.push(() -> attach(move));
  }

  private void setListed(LinkLifetime life, boolean listed) {
    life.listed = listed;
    setMember(livesAt(life.one), life, listed);
    setMember(livesAt(life.other), life, listed);
  }

  private void attach(Move move) {
    move.position = moves.size();
    moves.add(move);
    setAttached(move, true);
    stamp(move);
  }

  private void detach(Move move) {
    Move last = moves.remove(moves.size() - 1);
    if (!last.equals(move)) {
      last.position = move.position;
      moves.set(last.position, last);
    }
    setAttached(move, false);
  }

  private void setAttached(Move move, boolean attached) {
    if (!move.carrier.equals(lasting)) {
      setMember(move.carrier.users, move, attached);
    }
    if (!move.copies()) {
      move.from.taker = attached ? move : null;
    } else if (!move.from.equals(lasting)) {
      setMember(move.from.users, move, attached);
    }
    if (move.to != null) {
      move.to.maker = attached ? move : null;
    }
  }

  private static void stamp(Move move) {
    if (!move.copies()) {
      move.from.dies = move.time;
    }
    if (move.to != null) {
      move.to.born = move.time;
    }
  }

  private static <T> void setMember(List<T> list, T element, boolean member) {
    if (member) {
      list.add(element);
    } else {
      list.remove(list.lastIndexOf(element));
    }
  }
}
