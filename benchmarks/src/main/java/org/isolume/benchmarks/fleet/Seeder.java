package org.isolume.benchmarks.fleet;

import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.services.fleet.chain.Contents;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.history.EvaluatedRun;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.InventoryGrpc;
import org.isolume.v1.ListUsePoliciesRequest;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Room;
import org.isolume.v1.RoomLightReading;
import org.isolume.v1.Site;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.VideoLutState;
import org.isolume.v1.VideoLutStatus;
import org.isolume.v1.VisualTestResult;

/**
 * Fills the fleet with pairs of displays. Each has a calibration, weekly runs by its site's meter,
 * a visual test, and reports of its video LUT and its room's light. The records are hash-chained,
 * but are copied straight into the tables, and their verdicts are drawn from a few dozen judged
 * beforehand.
 */
final class Seeder {
  private static final int VERDICTS = 40;
  private static final int WORKSTATIONS_A_ROOM = 5;
  private static final int ROOMS_A_SITE = 50;
  private static final int WORKDAYS = 5;
  private static final int RECORDS_A_COPY = 20_000;
  private static final String DAEMON = "workstation:benchmark";

  private final FleetCluster cluster;
  private final int runs;

  private final boolean withDailyChecks;
  private final InventoryGrpc.InventoryBlockingStub inventory;
  private final List<FleetRun> verdicts = new ArrayList<>();
  private final long now = System.currentTimeMillis();
  private int displays;

  /** The results that are copied for each run, by hash. Empty while runs share them. */
  private final Map<String, CheckResponse> results = new HashMap<>();

  /**
   * Makes a seeder.
   *
   * @param runs how many each display has
   * @param withDailyChecks adds a visual check on five days of each week, and a reading of the
   *     room's light to each run
   */
  Seeder(FleetCluster cluster, int runs, boolean withDailyChecks) {
    this.cluster = cluster;
    this.runs = runs;

    this.withDailyChecks = withDailyChecks;
    inventory = InventoryGrpc.newBlockingStub(cluster.inside());
    UsePolicy policy =
        inventory
            .listUsePolicies(
                ListUsePoliciesRequest.newBuilder().setUse(UsePolicies.DEFAULT_USE).build())
            .getPolicies(0);
    ComplianceClient compliance = new ComplianceClient(cluster.database(), cluster.inside());
    Random random = new Random(1);
    for (int i = 0; i < VERDICTS; i++) {
      CheckRequest.Builder request =
          CheckRequest.newBuilder()
              .setInput(
                  ReadingsInput.newBuilder()
                      .setMeasurements(readings(random, i < 2 ? 0.03 : 0.004)));
      EvaluatedRun judged =
          EvaluatedRun.of(compliance, request, policy, CalibrationTarget.CALIBRATION_TARGET_GSDF);
      verdicts.add(cluster.database().write(sql -> judged.describe(sql, FleetRun.newBuilder())));
    }
  }

  /**
   * Stores a result for each run, as real runs have, so that a replica cannot remember a few for
   * all.
   */
  Seeder withOwnResults() {
    for (FleetRun run : verdicts) {
      results.put(
          run.getResultHash(),
          cluster
              .database()
              .read(sql -> Contents.get(sql, run.getResultHash(), CheckResponse.parser())));
    }
    return this;
  }

  static String displayId(int number) {
    return "display-" + number;
  }

  static String workstationId(int number) {
    return "workstation-" + number;
  }

  static String serialNumber(int number) {
    return "SN" + number;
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

  /** Takes a multiple of ten. Returns once the replicas have worked out the overview. */
  void growTo(int count) {
    int first = displays / 2;
    int end = count / 2;
    addPlaces(first / WORKSTATIONS_A_ROOM, end / WORKSTATIONS_A_ROOM);
    int step = Math.max(1, RECORDS_A_COPY / (2 * recordsADisplay()));
    IntStream.range(0, (end - first + step - 1) / step)
        .parallel()
        .forEach(
            part -> addWorkstations(first + part * step, Math.min(end, first + (part + 1) * step)));
    displays = count;
    // As autovacuum and the checkpointer would have done over the time that such a history takes.
    List.of("vacuum analyze", "checkpoint")
        .forEach(chore -> cluster.database().read(sql -> sql.update(chore)));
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

  long records() {
    return (long) displays * recordsADisplay();
  }

  private int recordsADisplay() {
    return runs * (withDailyChecks ? 2 + WORKDAYS : 1) + 5;
  }

  /** A record with the indexes, and the result that a real run does not share with others. */
  long bytesARun() {
    return cluster
        .database()
        .read(
            sql ->
                sql.number("select pg_total_relation_size('history')") / records()
                    + sql.number("select sum(pg_column_size(content.*)) / count(*) from content"));
  }

  private void addPlaces(int firstRoom, int endRoom) {
    CopyRows rooms = new CopyRows("room (id, site_id, body)");
    List<Room> added = new ArrayList<>();
    for (int room = firstRoom; room < endRoom; room++) {
      int site = room / ROOMS_A_SITE;
      if (room % ROOMS_A_SITE == 0) {
        inventory.saveSite(Site.newBuilder().setId("site-" + site).setName("Site " + site).build());
        inventory.saveMeter(
            FleetMeter.newBuilder()
                .setModel("Photometer")
                .setSerialNumber("M" + site)
                .setCertificate("Lab " + (1000 + site))
                .setCalibratedAt(Times.stamp(now - 200 * Times.DAY))
                .build());
      }
      Room made =
          Room.newBuilder()
              .setId("room-" + room)
              .setSiteId("site-" + site)
              .setName("Room " + room)
              .build();
      rooms.add(made.getId(), made.getSiteId(), made);
      added.add(made);
    }
    copy(rooms);
    record(added, Kind.ROOM, HistoryRecord.Builder::setRoom);
  }

  /** A past state finds a display's place on the fleet's chain. */
  private <T> void record(
      List<T> places,
      Kind kind,
      BiFunction<HistoryRecord.Builder, T, HistoryRecord.Builder> content) {
    cluster
        .database()
        .change(
            sql ->
                HistoryChain.append(
                    sql,
                    places.stream()
                        .map(place -> content.apply(HistoryChain.aboutFleet(sql, kind), place))
                        .toList()));
  }

  private void addWorkstations(int first, int end) {
    CopyRows workstations =
        new CopyRows("workstation (id, room_id, host_name, search_text, retired, body)");
    CopyRows displayRows =
        new CopyRows(
            "display (id, workstation_id, use_name, name_key, serial_key, last_seen_at, body)");
    CopyRows overview = new CopyRows("overview (display_id, stale_at)");
    CopyRows chains = new CopyRows("chain (id, last_seq, last_hash, sealed_seq)");
    CopyRows history =
        new CopyRows("history (chain_id, seq, kind, occurred_at, subject, body, hash)");
    CopyRows contents = new CopyRows("content (hash, kind, body)");
    List<FleetWorkstation> added = new ArrayList<>();
    for (int number = first; number < end; number++) {
      FleetWorkstation workstation =
          FleetWorkstation.newBuilder()
              .setId(workstationId(number))
              .setName("RAD-" + number)
              .setRoomId("room-" + number / WORKSTATIONS_A_ROOM)
              .build();
      added.add(workstation);
      workstations.add(
          workstation.getId(), workstation.getRoomId(), "", "rad-" + number, false, workstation);
      for (int each : List.of(2 * number, 2 * number + 1)) {
        FleetDisplay display =
            FleetDisplay.newBuilder()
                .setId(displayId(each))
                .setName("Display " + each)
                .setSerialNumber(serialNumber(each))
                .setWorkstationId(workstation.getId())
                .setUse(UsePolicies.DEFAULT_USE)
                .setEmulated(true)
                .build();
        displayRows.add(
            display.getId(),
            workstation.getId(),
            display.getUse(),
            "display " + each,
            "sn" + each,
            now,
            display);
        overview.add(display.getId(), 0L);
        byte[] hash = new byte[0];
        long position = 0;
        for (HistoryRecord.Builder draft : life(display, each)) {
          CheckResponse shared = results.get(draft.getRun().getResultHash());
          if (shared != null) {
            byte[] own = shared.toBuilder().addNotes(draft.getRun().getId()).build().toByteArray();
            draft.getRunBuilder().setResultHash(Hashes.hex(Hashes.of(own)));
            contents.add(draft.getRun().getResultHash(), Contents.Kind.RESULT.name(), own);
          }
          HistoryRecord record =
              draft
                  .setPosition(++position)
                  .setRecordedAt(draft.getOccurredAt())
                  .setRecordedBy(DAEMON)
                  .build();
          byte[] body = record.toByteArray();
          hash = Hashes.of(hash, body);
          history.add(
              display.getId(),
              position,
              record.getKindValue(),
              HistoryChain.time(record),
              HistoryChain.subject(record),
              body,
              hash);
        }
        chains.add(display.getId(), position, hash, 0L);
      }
    }
    copy(workstations, displayRows, chains, history, contents, overview);
    record(added, Kind.WORKSTATION, HistoryRecord.Builder::setWorkstation);
  }

  /** About one display in ten has become overdue. */
  private List<HistoryRecord.Builder> life(FleetDisplay display, int number) {
    String id = display.getId();
    Random random = new Random(31L * number * number + number);
    long last = now - Math.round(55 * Times.DAY * random.nextDouble());
    long start = last - 7 * Times.DAY * runs;
    String calibration = new UUID(random.nextLong(), random.nextLong()).toString();
    List<HistoryRecord.Builder> records =
        new ArrayList<>(
            List.of(
                HistoryChain.about(id, Kind.DISPLAY, start).setDisplay(display),
                HistoryChain.about(id, Kind.CALIBRATION, start)
                    .setCalibration(
                        FleetCalibration.newBuilder()
                            .setId(calibration)
                            .setDisplayId(id)
                            .setMadeAt(Times.stamp(start))),
                HistoryChain.about(id, Kind.LUT, start)
                    .setLut(
                        VideoLutStatus.newBuilder()
                            .setState(VideoLutState.VIDEO_LUT_STATE_LOADED)
                            .setCalibrationRunId(calibration)),
                visualTest(id, "guided", start)));
    for (int age = runs - 1; age >= 0; age--) {
      long time = last - 7 * Times.DAY * age;
      FleetRun.Builder run =
          verdicts.get(random.nextInt(VERDICTS)).toBuilder()
              .setId(new UUID(random.nextLong(), random.nextLong()).toString())
              .setDisplayId(id)
              .setSource(Runs.FROM_DAEMON);
      run.getMeterBuilder()
          .setModel("Photometer")
          .setSerialNumber("M" + number / (2 * WORKSTATIONS_A_ROOM * ROOMS_A_SITE));
      records.add(
          HistoryChain.about(id, Kind.RUN, time)
              .setRun(run.setStartedAt(Times.stamp(time)).setFinishedAt(Times.stamp(time))));
      if (withDailyChecks) {
        records.add(roomLight(id, time - Times.HOUR, 15 + random.nextInt(10)));
        for (int day = WORKDAYS; day > 0; day--) {
          records.add(visualTest(id, "daily", time - day * Times.DAY));
        }
      }
    }
    records.add(roomLight(id, now, 20));
    return records;
  }

  private static HistoryRecord.Builder roomLight(String id, long time, double lux) {
    return HistoryChain.about(id, Kind.ROOM_LIGHT, time)
        .setRoomLight(RoomLightReading.newBuilder().setIlluminanceLux(lux));
  }

  private static HistoryRecord.Builder visualTest(String id, String test, long time) {
    return HistoryChain.about(id, Kind.VISUAL_TEST, time)
        .setVisualTest(
            VisualTestResult.newBuilder()
                .setTest(test)
                .setPassed(true)
                .setPerformedAt(Times.stamp(time)));
  }

  private void copy(CopyRows... tables) {
    try (Connection connection = cluster.connect()) {
      for (CopyRows rows : tables) {
        rows.copyTo(connection);
      }
    } catch (SQLException | IOException e) {
      throw new IllegalStateException("Cannot fill the database", e);
    }
  }
}
