package org.isolume.benchmarks.daemon;

import static org.assertj.core.api.Assertions.assertThat;

import io.grpc.Channel;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.isolume.daemon.config.Settings;
import org.isolume.testing.Eventually;
import org.isolume.v1.CalibrateTask;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryGrpc;
import org.isolume.v1.ListRunsRequest;
import org.isolume.v1.ListRunsResponse;
import org.isolume.v1.LiveReading;
import org.isolume.v1.MeasurementGrpc;
import org.isolume.v1.RunReadingsRequest;
import org.isolume.v1.StartRunRequest;
import org.isolume.v1.VerifyTask;

/**
 * Kills a measuring daemon again and again while its cable is cut, and compares what it had
 * reported to a local caller with what central QA holds in the end.
 */
final class CrashTrial {
  private static final int LONGEST_LIFE_READINGS = 90;
  private static final String[] EMULATED = {"emulate=gamma2.2", "emulate-reading-seconds=0.005"};

  private final Site site;
  private final Random random;
  private final Map<String, List<LiveReading>> reported = new ConcurrentHashMap<>();

  /**
   * @param completed readings that the daemon reported before it died
   * @param stored readings at central QA: those, and any that were on disk but not yet reported
   * @param openRuns runs that central QA still takes for running
   */
  record Result(
      int kills, int runs, long completed, long stored, long lost, long doubled, long openRuns) {
    boolean exactlyOnce() {
      return completed > 0 && lost == 0 && doubled == 0 && openRuns == 0;
    }
  }

  CrashTrial(Site site, long seed) {
    this.site = site;
    random = new Random(seed);
  }

  Result run(int kills) throws IOException, InterruptedException {
    try (Cable cable = new Cable(site.port())) {
      Settings enrolled = site.enrol("crashing", cable.address());
      for (int kill = 0; kill < kills; kill++) {
        cable.reconnect();
        live(site.start(site.daemon(enrolled, EMULATED)), enrolled, cable, kill);
      }
      cable.reconnect();
      Process last = site.start(site.daemon(enrolled, EMULATED));
      ManagedChannel daemon = site.dial(last, enrolled);
      Site.awaitDelivery(daemon);
      String displayId = Site.status(daemon).getDisplays(0).getKnown().getDisplayId();
      daemon.shutdownNow();
      last.destroyForcibly().waitFor();
      return compare(kills, displayId);
    }
  }

  /**
   * Runs the daemon once. The cases rotate: replies lost, cut in mid-run, never connected; every
   * tenth is killed while starting.
   */
  private void live(Process process, Settings enrolled, Cable cable, int life)
      throws IOException, InterruptedException {
    boolean offline = life % 3 == 2;
    if (offline) {
      cable.cut();
    }
    if (life % 10 == 9) {
      Thread.sleep(random.nextInt(1500));
      process.destroyForcibly().waitFor();
      return;
    }
    ManagedChannel daemon = site.dial(process, enrolled);
    Eventually.holds(() -> assertThat(offline || Site.status(daemon).getConnected()).isTrue());
    Semaphore readings = new Semaphore(0);
    Thread caller = new Thread(() -> keepMeasuring(daemon, life % 2 == 0, readings));
    caller.start();
    int lifetime = 2 + random.nextInt(LONGEST_LIFE_READINGS);
    int beforeFault = random.nextInt(lifetime);
    await(readings, beforeFault);
    if (life % 3 == 0) {
      cable.loseAnswers();
    } else {
      cable.cut();
    }
    await(readings, lifetime - beforeFault);
    LockSupport.parkNanos(random.nextInt(20_000_000));
    process.destroyForcibly().waitFor();
    caller.join();
    daemon.shutdownNow();
  }

  private void keepMeasuring(Channel daemon, boolean calibrate, Semaphore readings) {
    StartRunRequest.Builder request = StartRunRequest.newBuilder().setWithoutWarning(true);
    if (calibrate) {
      request.setCalibrate(CalibrateTask.getDefaultInstance());
    } else {
      request.setVerify(VerifyTask.getDefaultInstance());
    }
    try {
      while (true) {
        MeasurementGrpc.newBlockingStub(daemon)
            .startRun(request.build())
            .forEachRemaining(
                event -> {
                  if (event.hasReading()) {
                    reported
                        .computeIfAbsent(event.getRunId(), run -> new ArrayList<>())
                        .add(event.getReading());
                    readings.release();
                  }
                });
      }
    } catch (StatusRuntimeException expected) {
      // The daemon has been killed.
    }
  }

  private static void await(Semaphore readings, int count) throws InterruptedException {
    if (!readings.tryAcquire(count, 2, TimeUnit.MINUTES)) {
      throw new IllegalStateException("The daemon stopped measuring before it was killed");
    }
  }

  private Result compare(int kills, String displayId) {
    HistoryGrpc.HistoryBlockingStub history = HistoryGrpc.newBlockingStub(site.channel());
    Map<String, List<LiveReading>> stored = new HashMap<>();
    long open = 0;
    ListRunsRequest.Builder request = ListRunsRequest.newBuilder().setDisplayId(displayId);
    do {
      ListRunsResponse page = history.listRuns(request.build());
      for (FleetRun run : page.getRunsList()) {
        open += run.getStatus() == FleetRun.Status.RUNNING ? 1 : 0;
        stored.put(
            run.getId(),
            history
                .listRunReadings(RunReadingsRequest.newBuilder().setRunId(run.getId()).build())
                .getReadingsList());
      }
      request.setPageToken(page.getNextPageToken());
    } while (!request.getPageToken().isEmpty());
    long lost =
        reported.entrySet().stream()
            .mapToLong(
                run ->
                    run.getValue().stream()
                        .filter(it -> !stored.getOrDefault(run.getKey(), List.of()).contains(it))
                        .count())
            .sum();
    // A reading's row is unique in its run.
    long doubled =
        stored.values().stream()
            .mapToLong(
                run ->
                    run.size()
                        - run.stream().map(it -> it.getReading().getRow()).distinct().count())
            .sum();
    return new Result(kills, stored.size(), count(reported), count(stored), lost, doubled, open);
  }

  private static long count(Map<String, List<LiveReading>> runs) {
    return runs.values().stream().mapToLong(List::size).sum();
  }
}
