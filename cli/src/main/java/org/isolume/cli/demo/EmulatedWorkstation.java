package org.isolume.cli.demo;

import com.google.protobuf.util.Timestamps;
import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.isolume.core.Software;
import org.isolume.rpc.Callers;
import org.isolume.v1.Caller;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.Role;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.isolume.v1.WorkstationsGrpc;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An emulated daemon's end of the stream to central QA. */
final class EmulatedWorkstation implements StreamObserver<CentralMessage> {
  private static final Logger LOG = LoggerFactory.getLogger(EmulatedWorkstation.class);
  private static final int TIMEOUT_SECONDS = 120;

  private final Channel channel;
  private final DemoPlan.WorkstationPlan plan;
  private final EmulatedTasks tasks;
  private final String journal = UUID.randomUUID().toString();
  private final BlockingQueue<Welcome> welcomes = new LinkedBlockingQueue<>();
  private final Deque<WorkstationEvent> unacknowledged = new ArrayDeque<>();
  private @Nullable StreamObserver<DaemonMessage> stream;
  private long sequence;
  private volatile Welcome known = Welcome.getDefaultInstance();

  EmulatedWorkstation(Channel channel, DemoPlan.WorkstationPlan plan, ExecutorService workers) {
    this.channel = channel;
    this.plan = plan;
    tasks = new EmulatedTasks(channel, plan, this, workers);
  }

  DemoPlan.WorkstationPlan plan() {
    return plan;
  }

  /** Returns central QA's last record of a display. */
  KnownDisplay known(int index) {
    String key = plan.attached(index).getKey();
    return known.getDisplaysList().stream()
        .filter(each -> each.getDisplayKey().equals(key))
        .findFirst()
        .orElseThrow();
  }

  /** Sends the hello, and waits for the welcome. */
  void greet() throws InterruptedException, TimeoutException {
    welcomes.clear();
    hello();
    if (welcomes.poll(TIMEOUT_SECONDS, TimeUnit.SECONDS) == null) {
      throw new TimeoutException(plan.name() + " was not welcomed.");
    }
  }

  private synchronized void hello() {
    Hello.Builder hello = Hello.newBuilder().setMeter(plan.site().meter());
    hello
        .getWorkstationBuilder()
        .setHostName(plan.name().toLowerCase(Locale.ROOT))
        .setOperatingSystem("Emulated")
        .setSoftwareVersion(Software.version());
    for (int i = 0; i < plan.displays().size(); i++) {
      hello.addDisplays(plan.attached(i));
    }
    boolean fresh = stream == null;
    if (fresh) {
      Caller caller =
          Caller.newBuilder()
              .setName("workstation:" + plan.name())
              .setRole(Role.ROLE_WORKSTATION)
              .setWorkstationId(plan.id())
              .build();
      Callers.as(caller).run(() -> stream = WorkstationsGrpc.newStub(channel).connect(this));
    }
    send(DaemonMessage.newBuilder().setHello(hello));
    if (fresh) {
      List.copyOf(unacknowledged).forEach(this::sendEvent);
    }
  }

  /** Sends a heartbeat, and reconnects if the stream has broken. */
  synchronized void beat() {
    if (stream == null) {
      hello();
    }
    send(
        DaemonMessage.newBuilder()
            .setHeartbeat(
                Heartbeat.newBuilder()
                    .setIlluminanceLux(plan.displays().get(0).lux())
                    .setSpooledEvents(unacknowledged.size())));
  }

  /** Sends an event, which is dated now unless it has a time. */
  synchronized void report(WorkstationEvent.Builder event) {
    if (!event.hasTime()) {
      event.setTime(Timestamps.now());
    }
    WorkstationEvent numbered = event.setSequence(++sequence).build();
    unacknowledged.add(numbered);
    sendEvent(numbered);
  }

  /** Waits until central QA has stored every event. */
  synchronized void flush() throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(TIMEOUT_SECONDS);
    while (!unacknowledged.isEmpty()) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException(plan.name() + "'s events were not acknowledged.");
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }

  synchronized void hangUp() {
    if (stream != null) {
      stream.onCompleted();
      stream = null;
    }
  }

  private void sendEvent(WorkstationEvent event) {
    send(
        DaemonMessage.newBuilder()
            .setEvents(EventBatch.newBuilder().setJournalId(journal).addEvents(event)));
  }

  private void send(DaemonMessage.Builder message) {
    if (stream != null) {
      stream.onNext(message.build());
    }
  }

  @Override
  public void onNext(CentralMessage message) {
    if (message.hasWelcome()) {
      known = message.getWelcome();
      welcomes.clear();
      welcomes.add(known);
    } else if (message.hasTask()) {
      tasks.take(message.getTask());
    } else {
      acknowledged(message.getAck());
    }
  }

  private synchronized void acknowledged(EventAck ack) {
    ack.getRefusedList()
        .forEach(each -> LOG.warn("An event of {} was refused: {}", plan.name(), each.getReason()));
    unacknowledged.removeIf(event -> event.getSequence() <= ack.getThroughSequence());
    notifyAll();
  }

  @Override
  public void onError(Throwable cause) {
    LOG.debug("The stream of {} broke", plan.name(), cause);
    onCompleted();
  }

  @Override
  public synchronized void onCompleted() {
    stream = null;
  }
}
