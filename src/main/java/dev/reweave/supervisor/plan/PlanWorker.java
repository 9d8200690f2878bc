package dev.reweave.supervisor.plan;

/** Takes plans out of one state, each on a thread of its own. */
public interface PlanWorker {
  boolean takes(Plan plan);

  /** How many plans it takes at once. */
  int capacity();

  /** Works until the plan has left the state or the lease is lost; may find the work half done. */
  void work(Lease lease) throws InterruptedException;
}
