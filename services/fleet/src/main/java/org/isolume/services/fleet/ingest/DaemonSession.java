package org.isolume.services.fleet.ingest;

import io.grpc.Context;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.WorkstationMerges;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.EventAck;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.Welcome;
import org.jspecify.annotations.Nullable;

/**
 * The server side of one daemon's {@code Workstations.Connect} stream.
 *
 * <p>The first message must be a Hello, which is answered with a Welcome and the unfinished tasks.
 * Event batches are stored in order, and acknowledged only once they are durable or recorded as
 * refused. Any other failure ends the stream; the daemon reconnects and resends what was not
 * acknowledged, and {@link Journals} makes that idempotent. Changed settings and tasks are pushed
 * when the workstation's generation advances.
 *
 * <p>A session has no thread of its own. At most one step is in flight, on the service's shared
 * pool or in {@link ReadingsWriter}. The monitor guards the inbox, the flags and every write to the
 * stream, and is not held while a step waits for the database. At most {@link #WINDOW} messages are
 * requested and unprocessed, and more are requested only while the reply stream is ready.
 */
final class DaemonSession implements StreamObserver<DaemonMessage> {
  /**
   * The flow-control window: as many batches as a daemon may have unacknowledged, and a heartbeat.
   */
  private static final int WINDOW = 9;

  /** The least time between writes of the last-seen time, which is every second heartbeat. */
  private static final long RECORD_SEEN_MILLIS = 45_000;

  /**
   * After this long without a message, a heartbeat gets an empty one in reply. A proxy ends a
   * stream on which the server says nothing: nginx after 60 s.
   */
  private static final long LONGEST_SILENCE_NANOS = TimeUnit.SECONDS.toNanos(20);

  private final WorkstationsService service;

  /** The record that the daemon speaks for, which its first hello may show to be an older one. */
  private volatile String workstationId;

  private final ServerCallStreamObserver<CentralMessage> reply;

  /** The caller and request ID, without the call's cancellation. */
  private final Context context = Context.current().fork();

  private record Received(DaemonMessage message, Delivery delivery) {}

  private final DaemonClock clock = new DaemonClock();
  private final Deque<Received> inbox = new ArrayDeque<>();
  private boolean stepInFlight;
  private boolean helloReceived;
  private boolean changesPending;
  private boolean halfClosed;
  private boolean closed;
  private int unrequested;
  private long lastSentNanos = System.nanoTime();

  // Touched only by the step in flight.
  private Hello lastHello = Hello.getDefaultInstance();

  private WorkstationSnapshot sent =
      new WorkstationSnapshot(0, Welcome.getDefaultInstance(), List.of());
  private volatile long sentGeneration = Long.MAX_VALUE;
  private long lastSeenAt;
  private long helloAt;
  private Heartbeat lastHeartbeat = Heartbeat.getDefaultInstance();

  DaemonSession(
      WorkstationsService service,
      String workstationId,
      ServerCallStreamObserver<CentralMessage> reply) {
    this.service = service;
    this.workstationId = workstationId;

    this.reply = reply;
  }

  void open() {
    reply.disableAutoRequest();
    reply.setOnCancelHandler(this::close);
    reply.setOnReadyHandler(() -> request(0));
    reply.request(WINDOW);
  }

  String workstationId() {
    return workstationId;
  }

  /**
   * Sends the daemon its changed settings and tasks if this generation is newer than the last one
   * sent.
   */
  synchronized void onGenerationChanged(long generation) {
    if (generation > sentGeneration) {
      changesPending = true;
      step();
    }
  }

  @Override
  public synchronized void onNext(DaemonMessage message) {
    if (message.hasHeartbeat()
        && reply.isReady()
        && System.nanoTime() - lastSentNanos > LONGEST_SILENCE_NANOS) {
      send(CentralMessage.newBuilder());
    }
    inbox.add(new Received(message, clock.arrived(message, service.database().clock().millis())));
    step();
  }

  @Override
  public void onError(Throwable problem) {
    close();
  }

  @Override
  public synchronized void onCompleted() {
    halfClosed = true;
    step();
  }

  synchronized void fail(Throwable problem) {
    if (!closed) {
      close();
      reply.onError(Calls.status(problem));
    }
  }

  private synchronized void close() {
    closed = true;
    inbox.clear();
    service.remove(this);
  }

  /** Starts the next step, unless one is in flight. */
  @SuppressWarnings("FutureReturnValueIgnored") // The last stage ends the stream on any failure.
  private synchronized void step() {
    if (stepInFlight || closed) {
      return;
    }
    if (inbox.isEmpty() && !changesPending) {
      if (halfClosed) {
        close();
        reply.onCompleted();
      }
      return;
    }
    stepInFlight = true;
    int before = inbox.size();
    CompletableFuture<?> work;
    try {
      work = next();
    } catch (RuntimeException e) {
      work = CompletableFuture.failedFuture(e);
    }
    int taken = before - inbox.size();
    work.whenComplete((result, problem) -> done(taken, problem));
  }

  private synchronized void done(int taken, @Nullable Throwable problem) {
    stepInFlight = false;
    if (problem == null) {
      request(taken);
      step();
    } else {
      Throwable cause =
          problem instanceof CompletionException && problem.getCause() != null
              ? problem.getCause()
              : problem;
      fail(cause instanceof RejectedExecutionException ? WorkstationsService.stopping() : cause);
    }
  }

  /** Requests more messages, but not while the daemon is not reading its acknowledgements. */
  private synchronized void request(int more) {
    unrequested += more;
    if (unrequested > 0 && !closed && reply.isReady()) {
      int count = unrequested;
      unrequested = 0;
      reply.request(count);
    }
  }

  private CompletableFuture<?> next() {
    if (changesPending) {
      changesPending = false;
      return runAsync(() -> sendChanges(false, Map.of()));
    }
    Received received = inbox.remove();
    DaemonMessage message = received.message();
    Delivery delivery = received.delivery();
    if (message.hasHello()) {
      helloReceived = true;
      return runAsync(() -> onHello(message, delivery));
    }
    if (!helloReceived) {
      throw new BadInputException("A daemon's first message is its hello.");
    }
    if (message.hasEvents()) {
      return store(withFollowing(Events.of(workstationId, message.getEvents(), delivery)));
    }
    Heartbeat heartbeat = message.getHeartbeat();
    boolean due = Math.abs(service.database().clock().millis() - lastSeenAt) >= RECORD_SEEN_MILLIS;
    return due
            || !heartbeat.getLutsList().equals(lastHeartbeat.getLutsList())
            || !heartbeat.getMonitorsList().equals(lastHeartbeat.getMonitorsList())
        ? runAsync(() -> onHeartbeat(heartbeat, delivery, due))
        : CompletableFuture.completedFuture(null);
  }

  private void onHeartbeat(Heartbeat heartbeat, Delivery delivery, boolean due) {
    // The first heartbeats can come before the meter's first reading.
    boolean lightMeterGone =
        due && !heartbeat.hasIlluminanceLux() && !lastHeartbeat.hasIlluminanceLux();
    service
        .database()
        .change(
            sql -> {
              List<String> attached = recordSeen(sql, workstationId, delivery);
              Attachments.recordConnections(sql, workstationId, attached);
              // While events wait in the daemon's spool, they will tell what the history lacks.
              if (heartbeat.getSpooledEvents() == 0) {
                sql.update(
                    "update workstation set idle_at = ? where id = ?",
                    delivery.sentAt(),
                    workstationId);
                ConditionRecorder.catchUp(sql, workstationId, heartbeat, lightMeterGone);
                Attachments.followDeparted(sql, workstationId, attached);
              }
            });
    lastHeartbeat = heartbeat;
  }

  /** Merges the consecutive batches that are queued, to store and acknowledge them as one. */
  private Events withFollowing(Events first) {
    Events events = first;
    while (!inbox.isEmpty() && inbox.element().message().hasEvents()) {
      Events next =
          Events.of(
              workstationId, inbox.element().message().getEvents(), inbox.element().delivery());
      if (!events.isFollowedBy(next)) {
        break;
      }
      events = events.plus(next);
      inbox.remove();
    }
    return events;
  }

  private CompletableFuture<?> store(Events events) {
    CompletableFuture<Boolean> plain =
        events.areAllReadings()
            ? service.readings().submit(events)
            : CompletableFuture.completedFuture(false);
    return plain.thenCompose(
        stored -> {
          if (!stored) {
            return runAsync(() -> acknowledge(events, service.recorder().store(events)));
          }
          acknowledge(events, List.of());
          return CompletableFuture.completedFuture(null);
        });
  }

  private void acknowledge(Events events, List<RefusedEvent> refused) {
    send(
        CentralMessage.newBuilder()
            .setAck(
                EventAck.newBuilder()
                    .setJournalId(events.journalId())
                    .setThroughSequence(events.last())
                    .addAllRefused(refused)));
  }

  private void onHello(DaemonMessage message, Delivery delivery) {
    Hello hello = message.getHello();
    lastHello = hello;
    service.compliance().ensureUses();
    workstationId =
        service
            .database()
            .write(
                sql -> {
                  String id = WorkstationMerges.recognize(sql, workstationId, hello);
                  WorkstationSnapshot.requireActive(sql, id);
                  Attachments.attach(sql, id, hello);
                  recordSeen(sql, id, delivery);
                  Workstations.describe(sql, id, hello.getWorkstation());
                  return id;
                });
    helloAt = service.database().clock().millis();
    sendChanges(
        true,
        service
            .database()
            .read(
                sql ->
                    Journals.storedThrough(
                        sql, workstationId, message.getDeliveredJournalsList())));
  }

  /** Returns the IDs of the displays that the daemon sees. */
  private List<String> recordSeen(Sql sql, String id, Delivery delivery) {
    lastSeenAt = sql.now();
    List<String> attached = Attachments.seen(sql, id, lastHello);
    Displays.markSeen(sql, id, attached);
    if (delivery.measured()) {
      Workstations.recordClock(sql, id, delivery.leastOffset());
    }
    return attached;
  }

  private void sendChanges(boolean everything, Map<String, Long> storedThrough) {
    if (!everything) {
      service
          .database()
          .read(sql -> WorkstationSnapshot.requireUnmerged(sql, workstationId, helloAt));
    }
    WorkstationSnapshot snapshot =
        service.database().read(sql -> WorkstationSnapshot.read(sql, workstationId));
    if (everything || !snapshot.welcome().equals(sent.welcome())) {
      send(
          CentralMessage.newBuilder()
              .setWelcome(
                  DaemonPolicies.adapt(snapshot.welcome(), lastHello).toBuilder()
                      .putAllStoredThrough(storedThrough)));
    }
    for (DaemonTask task : snapshot.tasks()) {
      if (everything || !sent.tasks().contains(task)) {
        send(CentralMessage.newBuilder().setTask(task));
      }
    }
    sent = snapshot;
    sentGeneration = snapshot.generation();
  }

  private synchronized void send(CentralMessage.Builder message) {
    if (!closed) {
      lastSentNanos = System.nanoTime();
      reply.onNext(message.build());
    }
  }

  private CompletableFuture<Void> runAsync(Runnable work) {
    return CompletableFuture.runAsync(
        context.wrap(
            () -> {
              if (!isClosed()) {
                work.run();
              }
            }),
        service.threads());
  }

  private synchronized boolean isClosed() {
    return closed;
  }
}
