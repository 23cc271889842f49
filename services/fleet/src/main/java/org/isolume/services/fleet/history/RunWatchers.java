package org.isolume.services.fleet.history;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Threads;
import org.isolume.v1.FleetRun;
import org.isolume.v1.RunReadings;
import org.isolume.v1.RunReadingsRequest;

/**
 * The open WatchRun streams. They poll the database, since any replica may be receiving a run's
 * readings.
 *
 * <p>Each watcher reschedules its own poll on a shared pool, and its monitor serializes writes to
 * its stream. It polls only while the stream is ready. Whoever removes a watcher from the set ends
 * its stream, so that happens once.
 */
final class RunWatchers implements AutoCloseable {
  private static final int POLL_MILLIS = 250;

  private final Database database;
  private final Set<Watcher> watchers = ConcurrentHashMap.newKeySet();
  private final ScheduledExecutorService threads =
      Executors.newScheduledThreadPool(2, Threads.named("fleet-watch"));

  private final class Watcher {
    private final String runId;
    private final ServerCallStreamObserver<RunReadings> reply;
    private int offset;
    private boolean begun;

    Watcher(RunReadingsRequest request, ServerCallStreamObserver<RunReadings> reply) {
      this.runId = request.getRunId();
      this.offset = request.getOffset();
      this.reply = reply;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Failures go to the caller.
    synchronized void poll() {
      try {
        if (watchers.contains(this) && reply.isReady()) {
          send(database.read(sql -> Runs.readings(sql, runId, offset)));
        }
        if (watchers.contains(this)) {
          threads.schedule(this::poll, POLL_MILLIS, TimeUnit.MILLISECONDS);
        }
      } catch (RuntimeException e) {
        fail(e instanceof RejectedExecutionException ? stopping() : e);
      }
    }

    private void send(RunReadings update) {
      boolean over =
          update.getRun().getStatus() != FleetRun.Status.RUNNING
              && update.getNextOffset() >= update.getRun().getLiveReadings();
      if (!begun || over || update.getReadingsCount() > 0) {
        reply.onNext(update);
      }
      begun = true;
      offset = update.getNextOffset();
      if (over && watchers.remove(this)) {
        reply.onCompleted();
      }
    }

    synchronized void fail(RuntimeException problem) {
      if (watchers.remove(this)) {
        reply.onError(Calls.status(problem));
      }
    }
  }

  RunWatchers(Database database) {
    this.database = database;
  }

  void watch(RunReadingsRequest request, ServerCallStreamObserver<RunReadings> reply) {
    Watcher watcher = new Watcher(request, reply);
    reply.setOnCancelHandler(() -> watchers.remove(watcher));
    watchers.add(watcher);
    watcher.poll();
  }

  @Override
  public void close() {
    threads.shutdown();
    watchers.forEach(watcher -> watcher.fail(stopping()));
  }

  private static StatusRuntimeException stopping() {
    return Status.UNAVAILABLE
        .withDescription("This replica is stopping. Watch again from your offset.")
        .asRuntimeException();
  }
}
