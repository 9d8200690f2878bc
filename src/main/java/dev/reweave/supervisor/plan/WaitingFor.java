package dev.reweave.supervisor.plan;

import java.time.Instant;

/** The node that holds a running plan up, and the step that needs it. */
public record WaitingFor(String node, int step, Instant since) {}
