package org.isolume.services.fleet.ingest;

import io.grpc.StatusRuntimeException;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Metrics;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import org.isolume.services.fleet.chain.LiveReadings;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Threads;
import org.isolume.v1.WorkstationEvent;

/**
 * A group commit for live readings: one transaction, and one wait for the disk, serves many
 * daemons.
 *
 * <p>It takes only the fast path: readings past the journal's last stored event, for an open run of
 * the sender's. For anything else it stores nothing of that batch, and the session falls back to
 * {@link Recorder}. Readings and their journal's sequence number are committed together.
 *
 * <p>Any thread may submit. One writer thread drains the queue and completes the futures, so their
 * callbacks must not block. The queue is bounded in effect, since each session has at most one
 * submission in flight.
 */
final class ReadingsWriter implements AutoCloseable {
  static final Counter STORED = Metrics.counter("isolume.fleet.readings");

  private static final int MAX_GROUP = 500;

  /** How long a group waits for more submissions before it is written. */
  private static final long LINGER_NANOS = 10_000_000;

  private final Database database;
  private final BlockingQueue<Waiting> queue = new LinkedBlockingQueue<>();
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("fleet-readings"));

  private record Waiting(Events events, CompletableFuture<Boolean> stored) {}

  ReadingsWriter(Database database) {
    this.database = database;
  }

  /**
   * Queues readings. The future gives true once they are durable, and false if they need the slow
   * path.
   */
  CompletableFuture<Boolean> submit(Events readings) {
    Waiting waiting = new Waiting(readings, new CompletableFuture<>());
    queue.add(waiting);
    thread.execute(this::writeGroup);
    return waiting.stored();
  }

  @Override
  public void close() {
    Threads.stop(thread);
  }

  private void writeGroup() {
    if (queue.isEmpty()) {
      return;
    }
    if (queue.size() < MAX_GROUP) {
      LockSupport.parkNanos(LINGER_NANOS);
    }
    List<Waiting> group = new ArrayList<>();
    queue.drainTo(group, MAX_GROUP);
    boolean[] stored;
    try {
      stored = database.write(sql -> write(sql, group.stream().map(Waiting::events).toList()));
    } catch (StatusRuntimeException e) {
      // Those that wait would only meet the same fault, one time-out after another.
      queue.drainTo(group);
      group.forEach(waiting -> waiting.stored().completeExceptionally(e));
      return;
    } catch (RuntimeException e) {
      // One daemon's events may be at fault. Taken alone, they fail no others.
      stored = new boolean[group.size()];
    }
    for (int i = 0; i < stored.length; i++) {
      STORED.increment(stored[i] ? group.get(i).events().list().size() : 0);
      group.get(i).stored().complete(stored[i]);
    }
  }

  private static boolean[] write(Sql sql, List<Events> group) {
    Map<String, Long> lastStored = Journals.lock(sql, group.stream().map(Events::journal).toList());
    Map<String, String> owners = new HashMap<>();
    sql.each(
        row -> owners.put(row.getString(1), row.getString(2)),
        "select id, workstation_id from open_run where id = any(?)",
        group.stream()
            .flatMap(events -> events.list().stream())
            .map(WorkstationEvent::getRunId)
            .distinct()
            .toList());
    boolean[] stored = new boolean[group.size()];
    Map<String, Long> moved = new HashMap<>();
    List<LiveReadings.Piece> pieces = new ArrayList<>();
    for (int i = 0; i < stored.length; i++) {
      Events events = group.get(i);
      stored[i] =
          lastStored.getOrDefault(events.journal(), Long.MAX_VALUE) < events.first()
              && events.list().stream()
                  .allMatch(event -> events.workstationId().equals(owners.get(event.getRunId())));
      if (stored[i]) {
        events.parts().forEach(part -> pieces.add(part.readingsAfter(0)));
        lastStored.put(events.journal(), events.last());
        moved.put(events.journal(), events.last());
      }
    }
    LiveReadings.add(sql, pieces);
    Journals.advance(sql, moved);
    return stored;
  }
}
