package dev.reweave.supervisor.plan.service;

/** How far a live plan runs. */
public enum Until {
  BARRIER,
  END
}
