package dev.reweave.supervisor.plan.service;

import dev.reweave.supervisor.overlay.HeapBudget;
import java.util.function.BooleanSupplier;

/**
 * Whoever waits for a target to be worked out.
 *
 * @param share of the heap, which holds the result
 * @param waits whether it still does
 */
public record Asker(HeapBudget.Share share, BooleanSupplier waits) {}
