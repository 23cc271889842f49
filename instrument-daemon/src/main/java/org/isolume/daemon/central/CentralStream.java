package org.isolume.daemon.central;

import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.isolume.daemon.store.Spool;
import org.isolume.daemon.store.StoredTimes;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.Hello;
import org.isolume.v1.WorkstationsGrpc;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One Workstations.Connect stream to central QA, from the hello until it breaks.
 *
 * <p>No event is sent before the welcome, which says whether the server has lost any that it had
 * acknowledged. Batches go out in spool order, with at most {@link #WINDOW} in flight, and an event
 * leaves the spool only when it is acknowledged. Delivery is therefore at least once; the server
 * drops duplicates by journal and sequence number. The stream is abandoned if an expected welcome
 * or acknowledgement does not come within the timeout.
 *
 * <p>gRPC's threads only add to the inbox, record the final status and release the semaphore.
 * Everything else, including every write to the stream, happens on the thread that calls {@link
 * #run}.
 */
final class CentralStream implements StreamObserver<CentralMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(CentralStream.class);
  private static final int WINDOW = 8;
  private static final int USUAL_HEARTBEAT_SECONDS = 30;
  private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(90);

  private final Workstation workstation;
  private final Spool spool;
  private final ClockWatch clock;
  private final Semaphore wakeUp;
  private final Queue<CentralMessage> inbox = new ConcurrentLinkedQueue<>();

  /** For each batch in flight, the acknowledgement that would cover it. */
  private final Deque<EventAck> inFlight = new ArrayDeque<>();

  private volatile @Nullable Status end;
  private volatile boolean welcomed;
  private boolean acknowledged;
  private EventAck sent = EventAck.getDefaultInstance();
  private @Nullable Hello lastHello;
  private Duration heartbeat = Duration.ofSeconds(USUAL_HEARTBEAT_SECONDS);
  private long nextBeat = System.nanoTime();
  private long waitingSince = System.nanoTime();

  CentralStream(Workstation workstation, Spool spool, ClockWatch clock, Semaphore wakeUp) {
    this.workstation = workstation;
    this.spool = spool;
    this.clock = clock;
    this.wakeUp = wakeUp;
  }

  boolean isWelcomed() {
    return welcomed;
  }

  boolean wasAcknowledged() {
    return acknowledged;
  }

  /** Opens the stream, serves it until it ends, and returns its final status. */
  Status run(Channel channel, Credentials credentials) throws InterruptedException {
    StreamObserver<DaemonMessage> out = WorkstationsGrpc.newStub(channel).connect(this);
    while (true) {
      Status ended = end;
      for (CentralMessage message = inbox.poll(); message != null; message = inbox.poll()) {
        if (message.hasWelcome() && !welcomed) {
          LOG.info("Connected to central QA as {}", credentials);
        }
        handle(message);
      }
      if (ended != null) {
        return ended;
      }
      if (!workstation.credentials().equals(Optional.of(credentials))) {
        return Status.CANCELLED.withDescription("the workstation was enrolled anew");
      }
      if (welcomed && inFlight.isEmpty()) {
        waitingSince = System.nanoTime();
      } else if (System.nanoTime() - waitingSince > RESPONSE_TIMEOUT.toNanos()) {
        return Status.DEADLINE_EXCEEDED.withDescription("it stopped answering");
      }
      sendPending(out);
      long wait = welcomed ? nextBeat - System.nanoTime() : RESPONSE_TIMEOUT.toNanos() / 4;
      if (wakeUp.tryAcquire(wait, TimeUnit.NANOSECONDS)) {
        wakeUp.drainPermits();
      }
    }
  }

  private void handle(CentralMessage message) {
    switch (message.getKindCase()) {
      case WELCOME -> {
        int seconds = message.getWelcome().getHeartbeatSeconds();
        heartbeat = Duration.ofSeconds(seconds > 0 ? seconds : USUAL_HEARTBEAT_SECONDS);
        if (!welcomed) {
          spool.compare(message.getWelcome());
        }
        workstation.welcomed(message.getWelcome().toBuilder().clearStoredThrough().build());
        nextBeat = System.nanoTime();
        welcomed = true;
      }
      case ACK -> handle(message.getAck());
      case TASK -> workstation.offered(message.getTask());
      case KIND_NOT_SET ->
          LOG.trace("Central QA sent a keep-alive, or a message from a later version");
    }
  }

  /** Applies an acknowledgement, which may cover events that only an earlier stream sent. */
  private void handle(EventAck ack) {
    spool.acknowledge(ack);
    acknowledged |=
        inFlight.removeIf(
            batch ->
                batch.getJournalId().equals(ack.getJournalId())
                    && batch.getThroughSequence() <= ack.getThroughSequence());
    waitingSince = System.nanoTime();
  }

  private void sendPending(StreamObserver<DaemonMessage> out) {
    Hello hello = workstation.hello();
    if (!hello.equals(lastHello)) {
      out.onNext(
          stamped()
              .setHello(hello)
              .addAllDeliveredJournals(lastHello == null ? spool.deliveredJournals() : List.of())
              .build());
      lastHello = hello;
    }
    while (welcomed && inFlight.size() < WINDOW) {
      EventBatch batch = spool.after(sent);
      if (batch.getEventsCount() == 0) {
        break;
      }
      sent =
          EventAck.newBuilder()
              .setJournalId(batch.getJournalId())
              .setThroughSequence(batch.getEvents(batch.getEventsCount() - 1).getSequence())
              .build();
      inFlight.add(sent);
      DaemonMessage.Builder message = stamped().setEvents(batch);
      if (spool.isFromThisStart(batch.getJournalId())) {
        message.getEventsBuilder().setClockSteps(clock.steps());
      }
      out.onNext(message.build());
    }
    if (welcomed && System.nanoTime() - nextBeat >= 0) {
      nextBeat = System.nanoTime() + heartbeat.toNanos();
      out.onNext(stamped().setHeartbeat(workstation.heartbeat()).build());
    }
  }

  /** Central QA measures this workstation's clock by the stamp. */
  private static DaemonMessage.Builder stamped() {
    return DaemonMessage.newBuilder().setSentAt(StoredTimes.toMessage(Instant.now()));
  }

  @Override
  public void onNext(CentralMessage message) {
    inbox.add(message);
    wakeUp.release();
  }

  @Override
  public void onError(Throwable problem) {
    end = Status.fromThrowable(problem);
    wakeUp.release();
  }

  @Override
  public void onCompleted() {
    onError(Status.UNAVAILABLE.withDescription("it closed the stream").asException());
  }
}
