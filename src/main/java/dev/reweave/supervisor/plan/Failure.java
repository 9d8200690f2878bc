package dev.reweave.supervisor.plan;

import org.jspecify.annotations.Nullable;

/** Why a plan failed, with the step and the node where there is one. */
public record Failure(String code, String detail, @Nullable Integer step, @Nullable String node) {}
