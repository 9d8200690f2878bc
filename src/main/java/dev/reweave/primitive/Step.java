package dev.reweave.primitive;

import dev.reweave.refusal.Refusal;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One primitive among nodes identified by {@code N}: ids in a plan, names in the API, keys on
 * agents.
 */
public record Step<N>(Primitive type, N actor, N peer, @Nullable N subject) {
  public Step {
    requireSubjectFits(type, subject != null);
  }

  static void requireSubjectFits(Primitive type, boolean given) {
    if (type.hasSubject() != given) {
      throw Refusal.invalid(type + (given ? " takes no 'subject'." : " needs a 'subject'."));
    }
  }

  /** The nodes that must accept, each once, the actor first. */
  public List<N> nodes() {
    if (subject == null || subject.equals(actor) || subject.equals(peer)) {
      return actor.equals(peer) ? List.of(actor) : List.of(actor, peer);
    }
    return actor.equals(peer) ? List.of(actor, subject) : List.of(actor, peer, subject);
  }

  /** The head of the link that this step gives the peer, if it gives one. */
  public @Nullable N createdHead() {
    return type == Primitive.REVERSAL ? actor : subject;
  }

  /** The head of the link that this step takes from the actor, if it takes one. */
  public @Nullable N consumedHead() {
    return switch (type) {
      case INTRODUCTION -> null;
      case DELEGATION -> subject;
      case FUSION, REVERSAL -> peer;
    };
  }

  /** How many links a node gains by this step. A link and the one that replaces it cancel out. */
  public int degreeChange(N node) {
    N created = createdHead();
    N consumed = consumedHead();
    return (created != null && (node.equals(peer) || node.equals(created)) ? 1 : 0)
        - (consumed != null && (node.equals(actor) || node.equals(consumed)) ? 1 : 0);
  }

  public <M> Step<M> map(Function<N, M> rename) {
    return new Step<M>(
        type,
        rename.apply(actor),
        rename.apply(peer),
        subject == null ? null : rename.apply(subject));
  }

  @Override
  public String toString() {
    return type + "(" + actor + ", " + peer + (subject == null ? "" : ", " + subject) + ")";
  }
}
