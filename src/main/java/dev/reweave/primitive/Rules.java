package dev.reweave.primitive;

/**
 * The rules of the four primitives, for planner, embedded nodes and agents alike.
 *
 * <p>A step that its nodes accept keeps the overlay connected, since the ends of the one link that
 * it may remove stay joined through the peer or by a parallel link. It adds no node, since both
 * ends of a new link are the actor or its neighbours.
 */
public final class Rules {
  private Rules() {}

  /**
   * The actor checks all that the step needs; the peer and the subject check their link from it.
   */
  public static <N> Verdict judge(Step<N> step, OwnLinks<N> own) {
    N self = own.self();
    boolean acting = self.equals(step.actor());
    if (!acting && !self.equals(step.peer()) && !self.equals(step.subject())) {
      return Verdict.rejected(
          Reason.NOT_INVOLVED,
          "'" + own.nameOf(self) + "' is not the actor, peer or subject of this step.");
    }
    if (step.type() == Primitive.REVERSAL && !own.directed()) {
      return Verdict.rejected(
          Reason.NOT_DIRECTED, "Links of an undirected overlay cannot be reversed.");
    }
    if (step.peer().equals(step.actor())
        || step.peer().equals(step.subject())
        || (step.type() == Primitive.DELEGATION && step.actor().equals(step.subject()))) {
      return Verdict.rejected(
          Reason.NOT_DISTINCT,
          "Actor, peer and subject must all differ, except that a node may introduce itself.");
    }
    N head = acting ? step.peer() : self;
    int links = acting ? own.linksTo(step.peer()) : own.linksFrom(step.actor());
    if (links == 0) {
      return Verdict.rejected(
          Reason.NOT_A_NEIGHBOUR,
          "'" + own.nameOf(step.actor()) + "' has no link to '" + own.nameOf(head) + "'.");
    }
    if (step.type() == Primitive.FUSION && links == 1) {
      return Verdict.rejected(
          Reason.WOULD_DISCONNECT,
          "'%s' has only one link to '%s', and dropping it could split the overlay."
              .formatted(own.nameOf(step.actor()), own.nameOf(head)));
    }
    N subject = step.subject();
    if (acting && subject != null && !subject.equals(self) && own.linksTo(subject) == 0) {
      return Verdict.rejected(
          Reason.UNKNOWN_REFERENCE,
          "'%s' has no link to '%s', so it cannot vouch for it: it could be a sybil."
              .formatted(own.nameOf(self), own.nameOf(subject)));
    }
    return Verdict.ACCEPTED;
  }
}
