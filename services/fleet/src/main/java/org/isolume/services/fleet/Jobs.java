package org.isolume.services.fleet;

import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.isolume.services.fleet.store.Threads;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The replica's periodic background jobs.
 *
 * <p>The pool has a thread for each job, so a slow job delays no other, and a scheduled job never
 * overlaps itself. A job that throws runs again after its delay; only the first failure in a row is
 * logged. Every replica runs every job, so jobs coordinate through the database.
 */
final class Jobs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Jobs.class);

  private final List<Job> jobs = new ArrayList<>();
  private final ScheduledThreadPoolExecutor threads =
      new ScheduledThreadPoolExecutor(0, Threads.named("fleet-job"));

  private static final class Job implements Runnable {
    private final String name;
    private final Duration pause;
    private final Runnable work;
    private boolean failing;

    Job(String name, Duration pause, Runnable work) {
      this.name = name;
      this.pause = pause;
      this.work = work;
    }

    @Override
    public void run() {
      try {
        work.run();
        failing = false;
      } catch (RuntimeException e) {
        if (!failing && e instanceof StatusRuntimeException) {
          LOG.warn("Cannot {} for now: {}", name, e.getMessage());
        } else if (!failing) {
          LOG.error("Cannot {}", name, e);
        }
        failing = true;
      }
    }
  }

  void add(String name, Duration pause, Runnable work) {
    jobs.add(new Job(name, pause, work));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A job reports its own failures.
  void start() {
    threads.setCorePoolSize(jobs.size());
    for (Job job : jobs) {
      threads.scheduleWithFixedDelay(
          job, job.pause.toMillis(), job.pause.toMillis(), TimeUnit.MILLISECONDS);
    }
  }

  /** Lets the jobs in progress finish, and starts no more. A job may call it. */
  void stopScheduling() {
    threads.shutdown();
  }

  void runOnce() {
    jobs.forEach(job -> job.work.run());
  }

  @Override
  public void close() {
    Threads.stop(threads);
  }
}
