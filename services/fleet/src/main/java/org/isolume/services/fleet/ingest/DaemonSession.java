package org.isolume.services.fleet.ingest;

import io.grpc.Context;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import org.isolume.core.BadInputException;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.DaemonTask;
import org.isolume.v1.EventAck;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.RefusedEvent;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.Welcome;
import org.jspecify.annotations.Nullable;

/**
 * One daemon's stream. Its messages are worked on in order, one step at a time and on shared
 * threads, and more are asked for only as they are done.
 */
final class DaemonSession implements StreamObserver<DaemonMessage> {
  /** As many batches as a daemon may have waiting, and a heartbeat. */
  private static final int WINDOW = 9;

  /** Every second heartbeat is written down. */
  private static final long RECORD_SEEN_MILLIS = 45_000;

  private final WorkstationsService service;
  private final String workstationId;
  private final ServerCallStreamObserver<CentralMessage> reply;

  /** The caller and request ID, without the call's cancellation. */
  private final Context context = Context.current().fork();

  private final Deque<DaemonMessage> inbox = new ArrayDeque<>();
  private boolean stepInFlight;
  private boolean helloReceived;
  private boolean changesPending;
  private boolean halfClosed;
  private boolean closed;
  private int unrequested;

  // Touched only by the step in hand.
  private Hello lastHello = Hello.getDefaultInstance();
  private List<String> attached = List.of();
  private WorkstationSnapshot sent =
      new WorkstationSnapshot(0, Welcome.getDefaultInstance(), List.of());
  private volatile long sentGeneration = Long.MAX_VALUE;
  private long lastSeenAt;
  private List<VideoLutStatus> luts = List.of();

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

  /** Looks for news if the workstation's count of it has passed what the daemon was told. */
  synchronized void onGenerationChanged(long generation) {
    if (generation > sentGeneration) {
      changesPending = true;
      step();
    }
  }

  @Override
  public synchronized void onNext(DaemonMessage message) {
    inbox.add(message);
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

  /** Starts the next step, unless one is in hand. */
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

  /** A daemon that does not read its acknowledgements is not read from either. */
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
      return runAsync(() -> sendChanges(false));
    }
    DaemonMessage message = inbox.remove();
    if (message.hasHello()) {
      helloReceived = true;
      return runAsync(() -> onHello(message.getHello()));
    }
    if (!helloReceived) {
      throw new BadInputException("A daemon's first message is its hello.");
    }
    if (message.hasEvents()) {
      return store(withFollowing(Events.of(workstationId, message.getEvents())));
    }
    Heartbeat heartbeat = message.getHeartbeat();
    boolean due = Math.abs(service.database().clock().millis() - lastSeenAt) >= RECORD_SEEN_MILLIS;
    return due || !heartbeat.getLutsList().equals(luts)
        ? runAsync(() -> onHeartbeat(heartbeat))
        : CompletableFuture.completedFuture(null);
  }

  private void onHeartbeat(Heartbeat heartbeat) {
    service
        .database()
        .change(
            sql -> {
              recordSeen(sql);
              ConditionRecorder.catchUp(sql, workstationId, heartbeat);
            });
    luts = heartbeat.getLutsList();
  }

  /** Batches that queued up behind one another are stored and acknowledged as one. */
  private Events withFollowing(Events first) {
    Events events = first;
    while (!inbox.isEmpty() && inbox.element().hasEvents()) {
      Events next = Events.of(workstationId, inbox.element().getEvents());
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

  private void onHello(Hello hello) {
    lastHello = hello;
    service.compliance().ensureUses();
    service
        .database()
        .change(
            sql -> {
              WorkstationSnapshot.requireActive(sql, workstationId);
              attached = Attachments.attach(sql, workstationId, hello);
              recordSeen(sql);
              Workstations.describe(sql, workstationId, hello.getWorkstation());
            });
    sendChanges(true);
  }

  private void recordSeen(Sql sql) {
    lastSeenAt = sql.now();
    Displays.markSeen(sql, workstationId, attached);
  }

  private void sendChanges(boolean everything) {
    WorkstationSnapshot snapshot =
        service.database().read(sql -> WorkstationSnapshot.read(sql, workstationId));
    if (everything || !snapshot.welcome().equals(sent.welcome())) {
      send(
          CentralMessage.newBuilder()
              .setWelcome(DaemonPolicies.adapt(snapshot.welcome(), lastHello)));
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
