package dev.reweave.supervisor.plan.routes;

/** How far a live plan runs. */
enum Until {
  BARRIER,
  END
}
