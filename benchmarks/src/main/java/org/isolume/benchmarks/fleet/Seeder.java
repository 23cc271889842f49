package org.isolume.benchmarks.fleet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.EvaluatedRun;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.DisplayEdits;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListUsePoliciesRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Room;
import org.isolume.v1.Site;
import org.isolume.v1.UsePolicy;

/**
 * Fills the fleet with pairs of displays and their runs. The records are real and hash-chained, but
 * go straight into the history, and their verdicts are drawn from a few dozen judged beforehand.
 */
final class Seeder {
  static final int RUNS = 100;

  private static final int VERDICTS = 40;
  private static final int WORKSTATIONS_A_ROOM = 5;
  private static final int ROOMS_A_SITE = 50;

  private final FleetCluster cluster;
  private final InventoryGrpc.InventoryBlockingStub inventory;
  private final List<FleetRun> verdicts = new ArrayList<>();
  private int displays;

  Seeder(FleetCluster cluster) {
    this.cluster = cluster;
    inventory = InventoryGrpc.newBlockingStub(cluster.inside());
    UsePolicy policy =
        inventory
            .listUsePolicies(
                ListUsePoliciesRequest.newBuilder().setUse(UsePolicies.DEFAULT_USE).build())
            .getPolicies(0);
    ComplianceClient judge = new ComplianceClient(cluster.database(), cluster.inside());
    Random random = new Random(1);
    for (int i = 0; i < VERDICTS; i++) {
      CheckRequest.Builder request =
          CheckRequest.newBuilder()
              .setInput(
                  ReadingsInput.newBuilder()
                      .setMeasurements(readings(random, i < 2 ? 0.03 : 0.004)));
      EvaluatedRun judged =
          EvaluatedRun.of(judge, request, policy, CalibrationTarget.CALIBRATION_TARGET_GSDF);
      verdicts.add(cluster.database().write(sql -> judged.describe(sql, FleetRun.newBuilder())));
    }
  }

  static String displayId(int number) {
    return "display-" + number;
  }

  /** The 18 grays of a GSDF display, each off by a random share. */
  static MeasurementSet readings(Random random, double noise) {
    GsdfRange range = GsdfRange.between(1, 380 + 40 * random.nextDouble());
    MeasurementSet.Builder set =
        MeasurementSet.newBuilder()
            .setAmbient(Ambient.newBuilder().setIlluminanceLux(20).setReflectionCoefficient(0.005));
    for (int level = 0; level <= 255; level += 15) {
      double drive = level / 255.0;
      set.addReadingsBuilder()
          .setDrive(DriveLevel.newBuilder().setRed(drive).setGreen(drive).setBlue(drive))
          .setLuminance((range.luminanceAt(drive) - 0.1) * (1 + noise * random.nextGaussian()));
    }
    return set.build();
  }

  /** Returns once the replicas have worked out every display's row of the overview. */
  void growTo(int count) {
    int first = displays / 2;
    for (int room = first / WORKSTATIONS_A_ROOM; room * WORKSTATIONS_A_ROOM < count / 2; room++) {
      Site site =
          inventory.saveSite(
              Site.newBuilder()
                  .setId("site-" + room / ROOMS_A_SITE)
                  .setName("Site " + room / ROOMS_A_SITE)
                  .build());
      inventory.saveRoom(
          Room.newBuilder()
              .setId("room-" + room)
              .setSiteId(site.getId())
              .setName("Room " + room)
              .build());
    }
    IntStream.range(first, count / 2).parallel().forEach(this::addWorkstation);
    displays = count;
    // As autovacuum would have done over the years that such a history takes.
    cluster.database().read(sql -> sql.update("vacuum analyze"));
    cluster.await(
        "the overview is worked out",
        Duration.ofMinutes(30),
        () ->
            cluster
                    .database()
                    .read(
                        sql ->
                            sql.number(
                                "select count(*) from overview where stale_at <= ?", sql.now()))
                == 0);
  }

  /** Its record with the indexes, and the result that a real run does not share with others. */
  long bytesARun() {
    return cluster
        .database()
        .read(
            sql ->
                sql.number("select pg_total_relation_size('history')") / ((long) displays * RUNS)
                    + sql.number("select sum(pg_column_size(content.*)) / count(*) from content"));
  }

  private void addWorkstation(int number) {
    String workstation =
        cluster
            .database()
            .write(
                sql ->
                    Workstations.create(
                        sql, "RAD-" + number, "room-" + number / WORKSTATIONS_A_ROOM));
    cluster
        .database()
        .change(
            sql ->
                List.of(2 * number, 2 * number + 1)
                    .forEach(display -> addDisplay(sql, workstation, display)));
  }

  /** Tested weekly. About one in ten has since become overdue. */
  private void addDisplay(Sql sql, String workstation, int number) {
    String id = displayId(number);
    DisplayEdits.save(
        sql,
        FleetDisplay.newBuilder()
            .setId(id)
            .setName("Display " + number)
            .setWorkstationId(workstation)
            .setEmulated(true)
            .build());
    Random random = new Random(31L * number * number + number);
    long last = sql.now() - Math.round(55 * Times.DAY * random.nextDouble());
    List<HistoryRecord.Builder> records = new ArrayList<>();
    for (int age = RUNS - 1; age >= 0; age--) {
      long time = last - 7 * Times.DAY * age;
      FleetRun.Builder run =
          verdicts.get(random.nextInt(VERDICTS)).toBuilder()
              .setId(new UUID(random.nextLong(), random.nextLong()).toString())
              .setDisplayId(id);
      records.add(
          HistoryChain.about(id, HistoryRecord.Kind.RUN, time)
              .setRun(run.setStartedAt(Times.stamp(time)).setFinishedAt(Times.stamp(time))));
    }
    HistoryChain.append(sql, records);
  }
}
