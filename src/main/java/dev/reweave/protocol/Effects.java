package dev.reweave.protocol;

import dev.reweave.primitive.Step;
import dev.reweave.primitive.Verdict;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one input. If {@code node.stored()} has changed, it must be on disk before any of
 * the messages leaves (rule D1); if it cannot be stored, the whole result must be dropped.
 */
public record Effects(Node node, List<Send> sends, List<Judgement> judgements) {
  /**
   * A request to an address, or without one a reply, which is lost unless its request still waits.
   */
  public record Send(String toKey, @Nullable String address, Message message) {}

  /** A verdict to log. */
  public record Judgement(Step<Identity> step, Verdict verdict) {}
}
