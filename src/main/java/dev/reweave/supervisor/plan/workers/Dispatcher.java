package dev.reweave.supervisor.plan.workers;

import dev.reweave.host.Causes;
import dev.reweave.host.LimitedLog;
import dev.reweave.refusal.Refusal;
import dev.reweave.supervisor.faults.DatabaseFault;
import dev.reweave.supervisor.plan.Failure;
import dev.reweave.supervisor.plan.Plan;
import dev.reweave.supervisor.plan.PlanWorker;
import dev.reweave.supervisor.plan.lifecycle.PlanLifecycle;
import dev.reweave.supervisor.plan.storage.PlanRows;
import dev.reweave.supervisor.store.Database;
import java.time.InstantSource;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/**
 * Gives every plan that is PLANNING or RUNNING a worker. The database is the only queue, so new
 * work and work that a crash left behind are the same thing.
 */
@Component
class Dispatcher implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);
  private static final long POLL_MILLIS = 250;

  private final Database database;
  private final PlanLifecycle plans;
  private final PlanRows rows;
  private final List<PlanWorker> workers;
  private final LeaseWatch leases;
  private final Map<HeldLease, PlanWorker> held;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(task -> new Thread(task, "plan-worker"));
  private final Retries retries = new Retries(InstantSource.system());
  private final LimitedLog faults = LimitedLog.forFaults(Dispatcher.class);
  private volatile boolean running;

  Dispatcher(
      Database database,
      PlanLifecycle plans,
      PlanRows rows,
      List<PlanWorker> workers,
      LeaseWatch leases) {
    this.leases = leases;
    held = leases.held();
    this.database = database;
    this.plans = plans;
    this.rows = rows;
    this.workers = workers;
  }

  @Override
  public void start() {
    running = true;
    threads.execute(this::watch);
  }

  @Override
  public void stop() {
    running = false;
    held.keySet().forEach(lease -> lease.observe(null));
    threads.shutdownNow();
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  private void watch() {
    try {
      while (running) {
        long version = database.commits().version();
        try {
          dispatch();
        } catch (RuntimeException | OutOfMemoryError fault) {
          faults.write("Cannot look for work, and will try again: {}", Causes.describe(fault));
          Thread.sleep(POLL_MILLIS);
        }
        database.commits().awaitAfter(version, POLL_MILLIS);
      }
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }

  private void dispatch() {
    Map<String, Plan> active = new LinkedHashMap<>();
    rows.active().forEach(plan -> active.put(plan.id(), plan));
    held.keySet().forEach(lease -> lease.observe(active.get(lease.plan().id())));
    retries.forgetAllBut(active.keySet());
    for (Plan plan : active.values()) {
      for (PlanWorker worker : workers) {
        if (worker.takes(plan)
            && leases.isAbandoned(plan)
            && retries.isDue(plan.id())
            && Collections.frequency(held.values(), worker) < worker.capacity()) {
          tryToAcquire(plan)
              .ifPresent(
                  lease -> {
                    held.put(lease, worker);
                    threads.execute(() -> run(worker, lease));
                  });
        }
      }
    }
  }

  private Optional<HeldLease> tryToAcquire(Plan plan) {
    try {
      return acquire(plan);
    } catch (DataAccessException | TransactionException refused) {
      retryLater(plan, refused);
      return Optional.empty();
    }
  }

  private void retryLater(Plan plan, RuntimeException refused) {
    retries.failed(plan.id());
    faults.write("Plan {} waits: {}", plan.id(), DatabaseFault.of(refused).detail());
  }

  private Optional<HeldLease> acquire(Plan seen) {
    return plans.locked(
        seen.id(),
        (overlay, plan) -> {
          if (plan.state() != seen.state()
              || !Objects.equals(plan.lease(), seen.lease())
              || plan.leaseBeat() != seen.leaseBeat()) {
            return Optional.empty();
          }
          String token = UUID.randomUUID().toString();
          rows.storeLease(plan, token);
          return Optional.of(new HeldLease(plans, plan, token));
        });
  }

  private void run(PlanWorker worker, HeldLease lease) {
    try {
      workOrFail(worker, lease);
      database.commits().fire();
    } catch (CancellationException | InterruptedException | Refusal leftToOthers) {
      LOG.debug("Plan {} was stopped, deleted or taken over", lease.plan().id());
    } catch (DataAccessException | TransactionException outage) {
      retryLater(lease.plan(), outage);
    } finally {
      held.remove(lease);
    }
  }

  private void workOrFail(PlanWorker worker, HeldLease lease) throws InterruptedException {
    try {
      worker.work(lease);
    } catch (CancellationException leftToOthers) {
      throw leftToOthers;
    } catch (RuntimeException | OutOfMemoryError fault) {
      Failure failure = WorkFaults.failureOf(lease.plan(), fault).orElse(null);
      if (failure == null) {
        throw fault;
      }
      lease.write((overlay, plan) -> plans.fail(plan, failure));
    }
  }
}
