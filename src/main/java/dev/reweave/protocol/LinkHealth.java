package dev.reweave.protocol;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How the results of link checks enter the state machine, which runs none itself. */
public final class LinkHealth {
  private LinkHealth() {}

  /** A check that a step waits for. Only one that starts after it was asked for may answer it. */
  public record Check(String step, String peerKey) {}

  public static List<Check> askedBy(Node node) {
    Waits waits = new Waits(node.waits());
    return node.stored().transactions().keySet().stream()
        .flatMap(
            step -> HealthRules.openChecksOf(waits, step).stream().map(key -> new Check(step, key)))
        .toList();
  }

  /** The fault is null if the link has passed. */
  public static Effects checked(Node node, Check check, @Nullable String fault) {
    WorkingState state = new WorkingState(node);
    new HealthRules(state).onResult(check.step, check.peerKey, fault);
    return state.effects();
  }

  /** Tells the node the keys of all neighbours whose links are failing. */
  public static Effects failing(Node node, Set<String> keys) {
    WorkingState state = new WorkingState(node);
    state.waits.put(Waits.Kind.FAILING_LINKS, Waits.ONLY, new Wait(Set.copyOf(keys), 0));
    return state.effects();
  }
}
