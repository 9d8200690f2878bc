package dev.reweave.planner.reroute;

import static java.util.Objects.requireNonNull;

import dev.reweave.primitive.Primitive;
import dev.reweave.primitive.Step;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One try at a shorter plan. A journey is taken out, which leaves a link without a maker and
 * perhaps a spare one. As in Lin and Kernighan's search, the gap is passed on from journey to
 * journey while the steps saved outweigh those added, until it can be closed.
 */
final class ExchangeChain {
  /** Longer chains seldom close, and cost as much to try. */
  private static final int MAX_CHAIN = 3;

  /** One in so many tries routes its own journey alone, which is what lets journeys drift. */
  private static final int ALONE_PART = 4;

  /** One in so many tries fuses the spare link at once, and does not wait for a use for it. */
  private static final int FUSE_AT_ONCE_PART = 4;

  private final Timeline timeline;
  private final JourneySearch search;
  private final RandomGenerator random;
  private final int maxLength;
  private final int breadth;
  private @Nullable LinkLifetime spare;
  private @Nullable LinkLifetime wanted;

  /**
   * Prepares a try.
   *
   * @param maxLength the longest plan that may result
   * @param breadth the link ends that one search from one node may look at
   */
  ExchangeChain(
      Timeline timeline, JourneySearch search, RandomGenerator random, int maxLength, int breadth) {
    this.timeline = timeline;
    this.search = search;
    this.random = random;
    this.maxLength = maxLength;
    this.breadth = breadth;
  }

  /** Leaves the timeline a legal plan, changed or as it was. */
  void tryAt(Move move) {
    int before = timeline.length();
    Move first = move;
    while (!first.copies() && first.from.isPassing()) {
      first = requireNonNull(first.from.maker);
    }
    spare = first.copies() ? null : first.from;
    cutFrom(first);
    boolean going =
        (!canJoinLastCopy() && random.nextInt(FUSE_AT_ONCE_PART) > 0) || disposeOfSpare();
    for (int chain = 0; going && wanted != null; chain++) {
      going = supply(wanted, chain, before);
    }
    if (going
        && disposeOfSpare()
        && timeline.length() <= maxLength
        && timeline.editsKeepConstraints()) {
      timeline.keepEdits();
    } else {
      timeline.undoEdits();
    }
  }

  /** Removes moves up to the next link that something else needs. */
  private void cutFrom(Move first) {
    wanted = null;
    for (Move move = first; move != null; ) {
      LinkLifetime made = move.to;
      boolean passing = made != null && made.isPassing();
      timeline.remove(move);
      if (made != null && passing) {
        timeline.drop(made);
        move = made.taker;
      } else {
        wanted = made;
        move = null;
      }
    }
  }

  private boolean supply(LinkLifetime goal, int chain, int lengthBefore) {
    int room = maxLength - timeline.length();
    if (room < 1) {
      return false;
    }
    JourneySearch.Found found = search.find(goal, Clock.FORWARDS, spare, room, breadth);
    Journey closing = (spare == null ? found.copy() : found.spare()).journey;
    boolean mayPassOn = chain < MAX_CHAIN && (chain > 0 || random.nextInt(ALONE_PART) > 0);
    Journey taking = mayPassOn ? found.taken().journey : null;
    if (closing != null
        && closing.cost() <= room
        && (taking == null
            || timeline.length() + closing.cost() < lengthBefore
            || (chain > 0 && random.nextBoolean()))) {
      spare = null;
      wanted = null;
      return closing.enter(timeline, goal, random);
    }
    if (taking == null) {
      return false;
    }

    cutFrom(requireNonNull(taking.origin().taker));
    return taking.enter(timeline, goal, random);
  }

  private boolean canJoinLastCopy() {
    Move last = spare == null ? null : spare.lastUser();
    return last != null && last.copies() && last.from.equals(spare) && !last.carrier.equals(spare);
  }

  /** The spare link goes in place of its last copy, which is free, or travels to a fusion. */
  private boolean disposeOfSpare() {
    LinkLifetime link = spare;
    if (link == null) {
      return true;
    }
    boolean free = canJoinLastCopy();
    spare = null;
    if (free) {
      Move copy = requireNonNull(link.lastUser());
      Step<Integer> step =
          new Step<>(
              Primitive.DELEGATION, copy.step.actor(), copy.step.peer(), copy.step.subject());
      timeline.remove(copy);
      timeline.add(new Move(copy.time, step, link, copy.carrier, copy.to));
      return true;
    }
    int room = maxLength - timeline.length();
    Journey fusing =
        room < 1 ? null : search.find(link, Clock.BACKWARDS, null, room, breadth).copy().journey;
    return fusing != null && fusing.enter(timeline, link, random);
  }
}
