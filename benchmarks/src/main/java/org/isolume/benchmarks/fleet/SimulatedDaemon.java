package org.isolume.benchmarks.fleet;

import com.google.protobuf.Timestamp;
import io.grpc.ManagedChannel;
import io.grpc.stub.StreamObserver;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;
import org.isolume.rpc.Channels;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.CentralMessage;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.CieXy;
import org.isolume.v1.DaemonMessage;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.EventBatch;
import org.isolume.v1.Heartbeat;
import org.isolume.v1.Hello;
import org.isolume.v1.LiveReading;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.PatchReading;
import org.isolume.v1.RunFinished;
import org.isolume.v1.WorkstationEvent;
import org.isolume.v1.WorkstationInfo;
import org.isolume.v1.WorkstationsGrpc;
import org.jspecify.annotations.Nullable;

/**
 * A simulated daemon on its own connection that follows workstation.proto: it numbers the readings
 * of one long run, and after a break sends again whatever was not acknowledged.
 */
final class SimulatedDaemon implements AutoCloseable {
  private static final int MAX_BATCH = 500;
  private static final int MAX_WAITING = 8;
  private static final String DISPLAY = "DP-1";

  private record Sent(long through, long nanos) {}

  private final String name;
  private final ManagedChannel channel;
  private final int longestPauseSeconds;
  private final LongConsumer ackNanos;
  private final String journal = UUID.randomUUID().toString();
  private final String runId = UUID.randomUUID().toString();
  private final Deque<Sent> waiting = new ArrayDeque<>();
  private @Nullable Call stream;
  private @Nullable RunFinished end;
  private boolean welcomed;
  private int ticks;
  private int dialAtTick;
  private long readings;
  private long sent;
  private long highestSent;
  private long acknowledged;
  private long repeats;
  private long refused;

  private final class Call implements StreamObserver<CentralMessage> {
    private @Nullable StreamObserver<DaemonMessage> out;

    void send(DaemonMessage.Builder message) {
      Objects.requireNonNull(out).onNext(message.build());
    }

    @Override
    public void onNext(CentralMessage message) {
      received(message);
    }

    @Override
    public void onError(Throwable problem) {
      broken();
    }

    @Override
    public void onCompleted() {
      broken();
    }
  }

  SimulatedDaemon(
      String name, String server, String token, int longestPauseSeconds, LongConsumer ackNanos) {
    this.longestPauseSeconds = longestPauseSeconds;
    this.name = name;
    this.ackNanos = ackNanos;
    channel = Channels.open(server, null, token);
  }

  /** What a run's reading holds, so that each can be checked when it is read back. */
  static LiveReading reading(long sequence) {
    double drive = sequence % 256 / 255.0;
    return LiveReading.newBuilder()
        .setStage("Measuring")
        .setDone((int) sequence)
        .setReading(
            PatchReading.newBuilder()
                .setDrive(DriveLevel.newBuilder().setRed(drive).setGreen(drive).setBlue(drive))
                .setLuminance(0.5 + 400 * drive)
                .setChromaticity(CieXy.newBuilder().setX(0.3127).setY(0.329)))
        .build();
  }

  /** One second passes, in which it takes some readings. */
  synchronized void tick(int newReadings) {
    readings += newReadings;
    ticks++;
    if (stream == null && ticks >= dialAtTick) {
      dial();
    } else if (stream != null && ticks % 30 == Math.floorMod(name.hashCode(), 30)) {
      stream.send(DaemonMessage.newBuilder().setHeartbeat(Heartbeat.getDefaultInstance()));
    }
    sendMore();
  }

  /** Ends its run with these readings of the 18 grays. */
  synchronized void finish(MeasurementSet grays) {
    end =
        RunFinished.newBuilder()
            .setResult(CheckResponse.newBuilder().setMeasurements(grays))
            .build();
  }

  synchronized boolean isConnected() {
    return welcomed;
  }

  synchronized long readings() {
    return readings;
  }

  synchronized long acknowledged() {
    return acknowledged;
  }

  synchronized long backlog() {
    return events() - acknowledged;
  }

  synchronized long repeats() {
    return repeats;
  }

  synchronized long refused() {
    return refused;
  }

  String runId() {
    return runId;
  }

  @Override
  public void close() {
    channel.shutdownNow();
  }

  private long events() {
    return readings + (end == null ? 0 : 1);
  }

  private void dial() {
    channel.resetConnectBackoff();
    Call opened = new Call();
    stream = opened;
    sent = acknowledged;
    opened.out = WorkstationsGrpc.newStub(channel).withExecutor(Runnable::run).connect(opened);
    opened.send(
        DaemonMessage.newBuilder()
            .setHello(
                Hello.newBuilder()
                    .setWorkstation(WorkstationInfo.newBuilder().setHostName(name))
                    .addDisplays(
                        AttachedDisplay.newBuilder()
                            .setKey(DISPLAY)
                            .setConnector(DISPLAY)
                            .setEmulated(true))));
  }

  private void sendMore() {
    while (stream != null && welcomed && sent < events() && waiting.size() < MAX_WAITING) {
      EventBatch.Builder batch = EventBatch.newBuilder().setJournalId(journal);
      Timestamp now = Times.stamp(System.currentTimeMillis());
      while (sent < events() && batch.getEventsCount() < MAX_BATCH) {
        WorkstationEvent.Builder event =
            WorkstationEvent.newBuilder()
                .setSequence(++sent)
                .setTime(now)
                .setDisplayKey(DISPLAY)
                .setRunId(runId);
        batch.addEvents(
            sent > readings && end != null
                ? event.setRunFinished(end)
                : event.setReading(reading(sent)));
        repeats += sent <= highestSent ? 1 : 0;
      }
      highestSent = Math.max(highestSent, sent);
      waiting.add(new Sent(sent, System.nanoTime()));
      stream.send(DaemonMessage.newBuilder().setEvents(batch));
    }
  }

  private synchronized void received(CentralMessage message) {
    welcomed |= message.hasWelcome();
    acknowledged = Math.max(acknowledged, message.getAck().getThroughSequence());
    refused += message.getAck().getRefusedCount();
    while (!waiting.isEmpty() && waiting.element().through() <= acknowledged) {
      ackNanos.accept(System.nanoTime() - waiting.remove().nanos());
    }
  }

  private synchronized void broken() {
    stream = null;
    welcomed = false;
    waiting.clear();
    dialAtTick = ticks + ThreadLocalRandom.current().nextInt(1, longestPauseSeconds + 1);
  }
}
