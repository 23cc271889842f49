package org.isolume.services.fleet;

import com.google.protobuf.Timestamp;
import io.grpc.Channel;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.isolume.rpc.Callers;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.Caller;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ClockSteps;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.EventAck;
import org.isolume.v1.EventBatch;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.KnownDisplay;
import org.isolume.v1.LiveReading;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.PatchReading;
import org.isolume.v1.Role;
import org.isolume.v1.RunAborted;
import org.isolume.v1.RunFinished;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.RunStarted;
import org.isolume.v1.Verdict;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.Welcome;
import org.isolume.v1.WorkstationEvent;
import org.isolume.v1.WorkstationsGrpc;

/** A workstation's end of the stream, with one display whose key is "left". */
final class TestDaemon implements AutoCloseable {
  private final Clock clock;
  private final StreamObserver<DaemonMessage> out;
  private final BlockingQueue<CentralMessage> inbox = new LinkedBlockingQueue<>();
  final CompletableFuture<Status> ended = new CompletableFuture<>();
  final String journal = UUID.randomUUID().toString();
  private long sequence;

  /** How far its clock is ahead. Null for a daemon of release 0.1.0, which stamps no message. */
  Duration clockAhead;

  TestDaemon(TestFleet fleet, String workstationId) {
    this(fleet.client.channel(), fleet.clock, workstationId);
  }

  TestDaemon(Channel channel, Clock clock, String workstationId) {
    this.clock = clock;
    Context caller =
        Callers.as(
            Caller.newBuilder()
                .setName("workstation:" + workstationId)
                .setRole(Role.ROLE_WORKSTATION)
                .setWorkstationId(workstationId)
                .build());
    Context before = caller.attach();
    try {
      out =
          WorkstationsGrpc.newStub(channel)
              .connect(
                  new StreamObserver<>() {
                    @Override
                    public void onNext(CentralMessage message) {
                      inbox.add(message);
                    }

                    @Override
                    public void onError(Throwable problem) {
                      ended.complete(Status.fromThrowable(problem));
                    }

                    @Override
                    public void onCompleted() {
                      ended.complete(Status.OK);
                    }
                  });
    } finally {
      caller.detach(before);
    }
  }

  static AttachedDisplay.Builder monitor(String key, String serial) {
    return AttachedDisplay.newBuilder()
        .setKey(key)
        .setConnector(key)
        .setModel("M1")
        .setSerialNumber(serial);
  }

  static WorkstationEvent.Builder reading(String runId, int index) {
    return WorkstationEvent.newBuilder()
        .setRunId(runId)
        .setReading(
            LiveReading.newBuilder()
                .setDone(index)
                .setReading(PatchReading.newBuilder().setLuminance(index)));
  }

  /** It claims a pass, whatever the readings. */
  static WorkstationEvent.Builder finished(String runId, MeasurementSet.Builder readings) {
    return WorkstationEvent.newBuilder()
        .setRunId(runId)
        .setRunFinished(
            RunFinished.newBuilder()
                .setResult(
                    CheckResponse.newBuilder().setVerdict(Verdict.PASS).setMeasurements(readings)));
  }

  static WorkstationEvent.Builder lut(VideoLutState state, String calibration) {
    return WorkstationEvent.newBuilder()
        .setLut(VideoLutStatus.newBuilder().setState(state).setCalibrationRunId(calibration));
  }

  KnownDisplay hello() {
    return hello(monitor("left", "S1")).getDisplays(0);
  }

  Welcome hello(AttachedDisplay.Builder... displays) {
    Hello.Builder hello = Hello.newBuilder();
    Arrays.stream(displays).forEach(hello::addDisplays);
    send(DaemonMessage.newBuilder().setHello(hello));
    return next(CentralMessage::hasWelcome).getWelcome();
  }

  EventBatch batch(WorkstationEvent.Builder... events) {
    EventBatch.Builder batch = EventBatch.newBuilder().setJournalId(journal);
    for (WorkstationEvent.Builder event : events) {
      event
          .setSequence(++sequence)
          .setDisplayKey(event.getDisplayKey().isEmpty() ? "left" : event.getDisplayKey());
      batch.addEvents(event.hasTime() ? event : event.setTime(ownTime()));
    }
    return (clockAhead == null ? batch : batch.setClockSteps(ClockSteps.getDefaultInstance()))
        .build();
  }

  Timestamp ownTime() {
    return Times.stamp(clock.millis() + (clockAhead == null ? 0 : clockAhead.toMillis()));
  }

  /** Returns once it has been dealt with. */
  void beat(Heartbeat.Builder heartbeat, AttachedDisplay.Builder... displays) {
    send(DaemonMessage.newBuilder().setHeartbeat(heartbeat));
    hello(displays);
  }

  /** The events of a verification that is cancelled after these readings. */
  static WorkstationEvent.Builder[] cancelled(String runId, MeasurementSet.Builder readings) {
    List<WorkstationEvent.Builder> events = new ArrayList<>();
    events.add(
        WorkstationEvent.newBuilder()
            .setRunStarted(
                RunStarted.newBuilder()
                    .setPurpose(RunPurpose.RUN_PURPOSE_VERIFY)
                    .setAmbient(readings.getAmbient())
                    .setMeter(readings.getMeter())));
    readings
        .getReadingsList()
        .forEach(
            reading ->
                events.add(
                    WorkstationEvent.newBuilder()
                        .setReading(
                            LiveReading.newBuilder().setStage("Verifying").setReading(reading))));
    events.add(
        WorkstationEvent.newBuilder()
            .setRunAborted(
                RunAborted.newBuilder().setReason("Escape was pressed.").setCancelled(true)));
    return events.stream()
        .map(event -> event.setRunId(runId))
        .toArray(WorkstationEvent.Builder[]::new);
  }

  EventAck deliver(WorkstationEvent.Builder... events) {
    return deliver(batch(events));
  }

  EventAck deliver(EventBatch batch) {
    send(DaemonMessage.newBuilder().setEvents(batch));
    long last = batch.getEvents(batch.getEventsCount() - 1).getSequence();
    return next(message -> message.getAck().getThroughSequence() >= last).getAck();
  }

  void send(DaemonMessage.Builder message) {
    if (clockAhead != null) {
      message.setSentAt(ownTime());
    }
    out.onNext(message.build());
  }

  /** Skips what does not fit. */
  CentralMessage next(Predicate<CentralMessage> wanted) {
    try {
      for (int waited = 0; waited < 600; waited++) {
        CentralMessage message = inbox.poll(100, TimeUnit.MILLISECONDS);
        if (message != null && wanted.test(message)) {
          return message;
        }
        if (message == null && ended.isDone()) {
          throw ended.join().asRuntimeException();
        }
      }
      throw new AssertionError("Central QA did not answer");
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  @Override
  public void close() {
    out.onError(Status.CANCELLED.asRuntimeException());
  }
}
