package org.isolume.daemon.central;

import io.grpc.Channel;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.isolume.daemon.store.Spool;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.Hello;
import org.isolume.v1.WorkstationsGrpc;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream to central QA, from hello until it breaks. gRPC's threads only queue what arrives. */
final class CentralStream implements StreamObserver<CentralMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(CentralStream.class);
  private static final int WINDOW = 8;
  private static final int USUAL_HEARTBEAT_SECONDS = 30;
  private static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Workstation workstation;
  private final Spool spool;
  private final Semaphore news;
  private final Queue<CentralMessage> inbox = new ConcurrentLinkedQueue<>();

  /** For each batch on its way, the acknowledgement that would cover it. */
  private final Deque<EventAck> unanswered = new ArrayDeque<>();

  private volatile @Nullable Status end;
  private volatile boolean welcomed;
  private boolean acknowledged;
  private EventAck sent = EventAck.getDefaultInstance();
  private @Nullable Hello introduced;
  private Duration heartbeat = Duration.ofSeconds(USUAL_HEARTBEAT_SECONDS);
  private long nextBeat = System.nanoTime();
  private long waitingSince = System.nanoTime();

  CentralStream(Workstation workstation, Spool spool, Semaphore news) {
    this.workstation = workstation;
    this.spool = spool;
    this.news = news;
  }

  boolean isWelcomed() {
    return welcomed;
  }

  boolean wasAcknowledged() {
    return acknowledged;
  }

  /** Returns why it ended. */
  Status hold(Channel channel, Credentials credentials) throws InterruptedException {
    StreamObserver<DaemonMessage> out = WorkstationsGrpc.newStub(channel).connect(this);
    while (true) {
      Status ended = end;
      for (CentralMessage message = inbox.poll(); message != null; message = inbox.poll()) {
        if (message.hasWelcome() && !welcomed) {
          LOG.info("Connected to central QA as {}", credentials);
        }
        take(message);
      }
      if (ended != null) {
        return ended;
      }
      if (!workstation.credentials().equals(Optional.of(credentials))) {
        return Status.CANCELLED.withDescription("the workstation was enrolled anew");
      }
      if (welcomed && unanswered.isEmpty()) {
        waitingSince = System.nanoTime();
      } else if (System.nanoTime() - waitingSince > PATIENCE.toNanos()) {
        return Status.DEADLINE_EXCEEDED.withDescription("it stopped answering");
      }
      speak(out);
      long wait = welcomed ? nextBeat - System.nanoTime() : PATIENCE.toNanos() / 4;
      if (news.tryAcquire(wait, TimeUnit.NANOSECONDS)) {
        news.drainPermits();
      }
    }
  }

  private void take(CentralMessage message) {
    switch (message.getKindCase()) {
      case WELCOME -> {
        int seconds = message.getWelcome().getHeartbeatSeconds();
        heartbeat = Duration.ofSeconds(seconds > 0 ? seconds : USUAL_HEARTBEAT_SECONDS);
        workstation.welcomed(message.getWelcome());
        nextBeat = System.nanoTime();
        welcomed = true;
      }
      case ACK -> take(message.getAck());
      case TASK -> workstation.offered(message.getTask());
      case KIND_NOT_SET -> LOG.debug("Central QA sent a message from a later version");
    }
  }

  /** It may cover events that an earlier stream delivered and this one has not sent yet. */
  private void take(EventAck ack) {
    spool.acknowledge(ack);
    acknowledged |=
        unanswered.removeIf(
            batch ->
                batch.getJournalId().equals(ack.getJournalId())
                    && batch.getThroughSequence() <= ack.getThroughSequence());
    waitingSince = System.nanoTime();
  }

  private void speak(StreamObserver<DaemonMessage> out) {
    Hello hello = workstation.hello();
    if (!hello.equals(introduced)) {
      introduced = hello;
      out.onNext(DaemonMessage.newBuilder().setHello(hello).build());
    }
    while (welcomed && unanswered.size() < WINDOW) {
      EventBatch batch = spool.after(sent);
      if (batch.getEventsCount() == 0) {
        break;
      }
      sent =
          EventAck.newBuilder()
              .setJournalId(batch.getJournalId())
              .setThroughSequence(batch.getEvents(batch.getEventsCount() - 1).getSequence())
              .build();
      unanswered.add(sent);
      out.onNext(DaemonMessage.newBuilder().setEvents(batch).build());
    }
    if (welcomed && System.nanoTime() - nextBeat >= 0) {
      nextBeat = System.nanoTime() + heartbeat.toNanos();
      out.onNext(DaemonMessage.newBuilder().setHeartbeat(workstation.heartbeat()).build());
    }
  }

  @Override
  public void onNext(CentralMessage message) {
    inbox.add(message);
    news.release();
  }

  @Override
  public void onError(Throwable problem) {
    end = Status.fromThrowable(problem);
    news.release();
  }

  @Override
  public void onCompleted() {
    onError(Status.UNAVAILABLE.withDescription("it closed the stream").asException());
  }
}
