package dev.reweave.planner.model;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** The results of two independent computations that ran side by side. */
public record SideBySide<A, B>(A first, B second) {
  public static <A, B> SideBySide<A, B> run(Supplier<A> first, Supplier<B> second) {
    CompletableFuture<B> other =
        CompletableFuture.supplyAsync(second, task -> new Thread(task, "planner").start());
    try {
      return new SideBySide<>(first.get(), other.join());
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof Error error) {
        throw error;
      }
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }
}
