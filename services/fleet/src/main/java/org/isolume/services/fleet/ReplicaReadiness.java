package org.isolume.services.fleet;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says whether this replica should be sent work: its database answers, and no later release has
 * migrated it since this replica began. Thread-safe.
 */
final class ReplicaReadiness implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ReplicaReadiness.class);

  /** Inside the three seconds that the manifests give a probe. */
  private static final long PATIENCE_MILLIS = 2_000;

  private final Database database;
  private final Runnable retire;
  private final long migrationsAtStart;
  private final ExecutorService prober =
      Executors.newSingleThreadExecutor(Threads.named("fleet-ready"));
  private CompletableFuture<Boolean> probe = CompletableFuture.completedFuture(false);
  private volatile boolean superseded;

  /**
   * @param retire run when a later release has migrated the database
   */
  ReplicaReadiness(Database database, Runnable retire) {
    this.database = database;
    this.retire = retire;
    migrationsAtStart = migrations();
  }

  boolean isReady() {
    return !superseded
        && probe().copy().completeOnTimeout(false, PATIENCE_MILLIS, TimeUnit.MILLISECONDS).join();
  }

  /**
   * Retires the replica after an upgrade, so that earlier rules do not write over later ones'
   * results.
   */
  void lookForUpgrade() {
    if (!superseded && migrations() > migrationsAtStart) {
      superseded = true;
      LOG.warn(
          "A later release has migrated the database. This replica takes no more work: replace it.");
      retire.run();
    }
  }

  /** Callers share the probe in progress, which may wait long for a database that is down. */
  private synchronized CompletableFuture<Boolean> probe() {
    if (probe.isDone() && !prober.isShutdown()) {
      probe = CompletableFuture.supplyAsync(database::isReachable, prober);
    }
    return probe;
  }

  private long migrations() {
    return database.read(sql -> sql.number("select count(*) from flyway_schema_history"));
  }

  @Override
  public synchronized void close() {
    superseded = true;
    prober.shutdown();
  }
}
