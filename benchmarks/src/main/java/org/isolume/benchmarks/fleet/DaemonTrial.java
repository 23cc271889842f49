package org.isolume.benchmarks.fleet;

import io.grpc.ManagedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.isolume.rpc.Channels;
import org.isolume.v1.AccessGrpc;
import org.isolume.v1.CreateEnrolmentRequest;
import org.isolume.v1.EnrolRequest;
import org.isolume.v1.EnrolmentGrpc;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.LiveReading;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Role;
import org.isolume.v1.RunReadingsRequest;
import org.isolume.v1.WorkstationInfo;

/** Many daemons send readings while each server in turn is killed. All are then read back. */
final class DaemonTrial implements AutoCloseable {
  /** A tenth more than the target's ten, sent as one batch a second. */
  private static final int READINGS_A_SECOND = 11;

  /** After a break they reconnect at random times, about this many in each second. */
  private static final int DIALS_A_SECOND = 200;

  private static final int SLICES_A_SECOND = 50;
  private static final Duration TIMEOUT = Duration.ofMinutes(15);

  private final FleetCluster cluster;
  private final List<SimulatedDaemon> daemons;
  private final Queue<Long> ackNanos = new ConcurrentLinkedQueue<>();
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private volatile int rate;
  private int slice;

  DaemonTrial(FleetCluster cluster, int count) {
    this.cluster = cluster;
    int longestPauseSeconds = Math.max(1, count / DIALS_A_SECOND);
    daemons =
        IntStream.range(0, count)
            .parallel()
            .mapToObj(i -> enrol("daemon-" + i, longestPauseSeconds))
            .toList();
  }

  private SimulatedDaemon enrol(String name, int longestPauseSeconds) {
    String code =
        AccessGrpc.newBlockingStub(cluster.inside())
            .createEnrolment(CreateEnrolmentRequest.getDefaultInstance())
            .getCode();
    String token =
        EnrolmentGrpc.newBlockingStub(cluster.inside())
            .enrol(
                EnrolRequest.newBuilder()
                    .setCode(code)
                    .setWorkstation(WorkstationInfo.newBuilder().setHostName(name))
                    .build())
            .getToken();
    return new SimulatedDaemon(name, cluster.grpc(), token, longestPauseSeconds, ackNanos::add);
  }

  /** Returns whether every reading was stored exactly once. */
  @SuppressWarnings("FutureReturnValueIgnored") // If the clock stops, the waits below give up.
  boolean run(Duration steady, FigureGroup figures) {
    clock.scheduleAtFixedRate(this::tick, 0, 1000 / SLICES_A_SECOND, TimeUnit.MILLISECONDS);
    awaitKeepingUp();
    rate = READINGS_A_SECOND;
    Main.pause(steady.dividedBy(2));
    // These tables were empty a moment ago, and autovacuum may take a minute to notice.
    cluster
        .database()
        .read(sql -> sql.update("analyze journal, open_run, live_readings, api_token"));
    Main.pause(steady.dividedBy(2));
    awaitKeepingUp();
    measureSteady(steady, figures);
    recover("replicaKilled", cluster::killAndRestartReplica, figures);
    recover("gatewayKilled", cluster::killAndRestartGateway, figures);
    recover("databaseCrashed", cluster::crashAndRestartDatabase, figures);
    rate = 0;
    Main.pause(Duration.ofSeconds(1));
    MeasurementSet grays = Seeder.readings(new Random(3), 0);
    daemons.forEach(daemon -> daemon.finish(grays));
    cluster.await("everything is acknowledged", TIMEOUT, () -> sum(SimulatedDaemon::backlog) == 0);
    return readBack(figures);
  }

  @Override
  public void close() {
    clock.shutdownNow();
    daemons.forEach(SimulatedDaemon::close);
  }

  private void tick() {
    for (int i = slice; i < daemons.size(); i += SLICES_A_SECOND) {
      daemons.get(i).tick(rate);
    }
    slice = (slice + 1) % SLICES_A_SECOND;
  }

  private void measureSteady(Duration time, FigureGroup figures) {
    ackNanos.clear();
    long before = sum(SimulatedDaemon::acknowledged);
    long start = System.nanoTime();
    Main.pause(time);
    figures.count("connected", sum(daemon -> daemon.isConnected() ? 1 : 0));
    figures.count("offeredASecond", (long) rate * daemons.size());
    figures.count(
        "acknowledgedASecond",
        Math.round(
            (sum(SimulatedDaemon::acknowledged) - before) * 1e9 / (System.nanoTime() - start)));
    figures.percentiles(
        "acknowledgement", ackNanos.stream().mapToDouble(nanos -> nanos / 1e6).toArray());
    figures.count("replicaResidentMegabytes", cluster.replicaResidentMegabytes());
    figures.count("gatewayResidentMegabytes", cluster.gatewayResidentMegabytes());
  }

  /** From the kill until every daemon is connected and has cleared its backlog. */
  private void recover(String name, Runnable fault, FigureGroup figures) {
    long start = System.nanoTime();
    fault.run();
    awaitKeepingUp();
    figures.number(name + "RecoverySeconds", (System.nanoTime() - start) / 1e9);
  }

  private void awaitKeepingUp() {
    List<Long> taken = daemons.stream().map(SimulatedDaemon::readings).toList();
    cluster.await(
        "the daemons have caught up",
        TIMEOUT,
        () ->
            IntStream.range(0, daemons.size())
                .allMatch(
                    i -> {
                      SimulatedDaemon daemon = daemons.get(i);
                      return daemon.isConnected()
                          && daemon.acknowledged() >= taken.get(i)
                          && daemon.backlog() <= 2L * rate;
                    }));
  }

  private boolean readBack(FigureGroup figures) {
    long lost = 0;
    long extra = 0;
    ManagedChannel channel = Channels.open(cluster.grpc(), null, cluster.token(Role.ROLE_VIEWER));
    try {
      for (SimulatedDaemon daemon : daemons) {
        List<LiveReading> stored = new ArrayList<>();
        HistoryGrpc.newBlockingStub(channel)
            .withDeadlineAfter(1, TimeUnit.MINUTES)
            .watchRun(RunReadingsRequest.newBuilder().setRunId(daemon.runId()).build())
            .forEachRemaining(part -> stored.addAll(part.getReadingsList()));
        long right =
            stored.stream()
                .filter(
                    reading ->
                        reading.getDone() >= 1
                            && reading.getDone() <= daemon.readings()
                            && reading.equals(SimulatedDaemon.reading(reading.getDone())))
                .mapToInt(LiveReading::getDone)
                .distinct()
                .count();
        lost += daemon.readings() - right;
        extra += stored.size() - right;
      }
    } finally {
      channel.shutdownNow();
    }
    figures.count("readings", sum(SimulatedDaemon::readings));
    figures.count("sentAgain", sum(SimulatedDaemon::repeats));
    figures.count("refused", sum(SimulatedDaemon::refused));
    figures.count("lost", lost);
    figures.count("doubled", extra);
    return lost == 0 && extra == 0;
  }

  private long sum(ToLongFunction<SimulatedDaemon> figure) {
    return daemons.stream().mapToLong(figure).sum();
  }
}
