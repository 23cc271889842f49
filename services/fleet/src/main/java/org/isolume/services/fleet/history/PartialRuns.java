package org.isolume.services.fleet.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.isolume.core.BadInputException;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.RoomLight;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.LiveReadings;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.LiveReading;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterGeometry;
import org.isolume.v1.Metric;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.TestResult;
import org.isolume.v1.TestStatus;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Judges the live readings of a run that did not finish. They count only if they prove a failure.
 *
 * <p>Grays that were not read are put where they do the display most credit, evenly in JNDs between
 * those that were. What fails even so would have failed whatever the rest had read.
 */
public final class PartialRuns {
  private static final Logger LOG = LoggerFactory.getLogger(PartialRuns.class);

  // A daemon's names for the stages of a run.
  private static final String MEASURING = "Measuring";
  private static final String REFINING = "Refining";
  private static final String VERIFYING = "Verifying";

  private static final int STEP = 15;
  private static final int WHITE = 255;

  /** As in the daemon: a white that moves by more than this share means that the meter moved. */
  private static final double METER_MOVED = 0.25;

  private static final Set<ScreenSpot> FIVE_SPOTS =
      Set.of(
          ScreenSpot.SCREEN_SPOT_TOP_LEFT,
          ScreenSpot.SCREEN_SPOT_TOP_RIGHT,
          ScreenSpot.SCREEN_SPOT_CENTER,
          ScreenSpot.SCREEN_SPOT_BOTTOM_LEFT,
          ScreenSpot.SCREEN_SPOT_BOTTOM_RIGHT);

  private static final long STALLED = 300_000;
  private static final int AT_A_TIME = 50;

  private final Database database;
  private final ComplianceClient compliance;

  public PartialRuns(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  /** The failure that an open run's readings prove, if they do. Call it outside any transaction. */
  public Optional<EvaluatedRun> provenFailure(FleetRun run, String why) {
    List<LiveReading> live = database.read(sql -> LiveReadings.of(sql, run.getId()));
    boolean bare =
        run.getPurpose() == RunPurpose.RUN_PURPOSE_CALIBRATE
            && live.stream().noneMatch(each -> each.getStage().equals(VERIFYING));
    List<PatchReading> readings = bare ? ofBarePanel(live) : ofLastVerification(live);
    NavigableMap<Integer, Double> grays = grays(readings);
    if (grays.isEmpty()) {
      return Optional.empty();
    }
    // A daemon of release 0.1.0 does not say, and most likely has the conditions of its last run.
    FleetRun conditions =
        run.hasAmbient() ? run : database.read(sql -> lastOfDaemon(sql, run.getDisplayId()));
    MeasurementSet.Builder set =
        MeasurementSet.newBuilder()
            .setSource("aborted run")
            .setMeter(run.getMeter())
            .setGeometry(conditions.getGeometry())
            .setAmbient(conditions.getAmbient())
            .addNotes("The run did not finish. " + why)
            .addAllUniformity(spots(readings));
    EffectivePolicy effective =
        database.read(
            sql -> EffectivePolicy.at(sql, Displays.get(sql, run.getDisplayId()), Times.NEVER));
    try {
      fill(set, grays);
      CheckRequest.Builder request =
          CheckRequest.newBuilder().setInput(ReadingsInput.newBuilder().setMeasurements(set));
      return Optional.of(
              EvaluatedRun.of(
                  compliance,
                  request,
                  effective.policy(),
                  CalibrationTarget.CALIBRATION_TARGET_GSDF))
          .filter(
              evaluated ->
                  evaluated.result().getTestsList().stream()
                      .anyMatch(
                          test ->
                              test.getStatus() == TestStatus.FAILED && (!bare || isTooDim(test))));
    } catch (BadInputException | IllegalArgumentException e) {
      LOG.debug("The readings of run {} cannot be judged", run.getId(), e);
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
        throw e;
      }
      LOG.debug("The readings of run {} cannot be judged", run.getId(), e);
    }
    return Optional.empty();
  }

  /**
   * Records an aborted run with its failure. That of a calibration is about a table that was not
   * kept.
   */
  public static void record(Sql sql, FleetRun.Builder run, EvaluatedRun failure) {
    Runs.finish(
        sql,
        run.setStatus(FleetRun.Status.ABORTED)
            .setTableDiscarded(run.getPurpose() == RunPurpose.RUN_PURPOSE_CALIBRATE),
        failure);
  }

  /**
   * Looks at runs that stay open, since a daemon that is gone never ends them. A failure is
   * recorded as a run of its own, at the open run's start, so that the real result is later if it
   * does come.
   */
  public void checkStalled() {
    long now = database.clock().millis();
    for (FleetRun run :
        database.read(
            sql ->
                sql.list(
                    Sql.body(FleetRun.parser()),
                    "select body from open_run where started_at < ? and checked_at < ? and checked_at < started_at + ? order by checked_at limit "
                        + AT_A_TIME,
                    now - STALLED,
                    now - STALLED,
                    Times.DAY))) {
      Optional<EvaluatedRun> failure =
          run.getPurpose() == RunPurpose.RUN_PURPOSE_CALIBRATE
              ? Optional.empty()
              : provenFailure(run, "Its workstation has not said how it ended.");
      String id = UUID.nameUUIDFromBytes(("stalled " + run.getId()).getBytes(UTF_8)).toString();
      database.change(
          sql -> {
            HistoryChain.lock(sql, run.getDisplayId());
            boolean open =
                sql.update(
                        "update open_run set checked_at = ? where id = ?",
                        failure.isPresent() ? Times.NEVER : now,
                        run.getId())
                    > 0;
            if (open && failure.isPresent() && Runs.find(sql, id).isEmpty()) {
              record(
                  sql, run.toBuilder().setId(id).setFinishedAt(run.getStartedAt()), failure.get());
            }
          });
    }
  }

  private static boolean isTooDim(TestResult test) {
    return test.getLimit().getMetric() == Metric.MAX_LUMINANCE
        && test.getValue() <= test.getLimit().getValue();
  }

  private static FleetRun lastOfDaemon(Sql sql, String displayId) {
    return HistoryChain.newest(sql, displayId, HistoryRecord.Kind.RUN, Times.NEVER, AT_A_TIME)
        .stream()
        .map(HistoryRecord::getRun)
        .filter(run -> run.getSource().equals(Runs.FROM_DAEMON))
        .findFirst()
        .orElse(FleetRun.getDefaultInstance());
  }

  private static List<PatchReading> ofBarePanel(List<LiveReading> live) {
    return live.stream()
        .filter(each -> each.getStage().equals(MEASURING))
        .map(LiveReading::getReading)
        .toList();
  }

  /** A calibration verifies each table that it tries, and only the last is of interest. */
  private static List<PatchReading> ofLastVerification(List<LiveReading> live) {
    List<PatchReading> last = new ArrayList<>();
    boolean newTable = false;
    for (LiveReading each : live) {
      if (each.getStage().equals(MEASURING) || each.getStage().equals(REFINING)) {
        newTable = true;
      } else {
        if (newTable) {
          last.clear();
        }
        newTable = false;
        last.add(each.getReading());
      }
    }
    return last;
  }

  /** The last reading of each TG18 gray. Empty unless the meter saw black and a steady white. */
  private static NavigableMap<Integer, Double> grays(List<PatchReading> readings) {
    NavigableMap<Integer, Double> grays = new TreeMap<>();
    for (PatchReading reading : readings) {
      DriveLevel drive = reading.getDrive();
      int level = (int) Math.round(WHITE * drive.getGreen());
      if (reading.getSpot() == ScreenSpot.SCREEN_SPOT_UNSPECIFIED
          && drive.getRed() == drive.getGreen()
          && drive.getBlue() == drive.getGreen()
          && level % STEP == 0) {
        Double before = grays.put(level, reading.getLuminance());
        // White is still warming up until black has been read.
        if (level == WHITE
            && before != null
            && grays.containsKey(0)
            && Math.abs(reading.getLuminance() / before - 1) > METER_MOVED) {
          return new TreeMap<>();
        }
      }
    }
    return grays.getOrDefault(0, Double.POSITIVE_INFINITY) < grays.getOrDefault(WHITE, 0.0) / 2
        ? grays
        : new TreeMap<>();
  }

  /** The readings of each gray that was read at five or nine spots. */
  private static List<PatchReading> spots(List<PatchReading> readings) {
    Map<DriveLevel, Map<ScreenSpot, PatchReading>> byGray = new LinkedHashMap<>();
    readings.stream()
        .filter(each -> each.getSpot() != ScreenSpot.SCREEN_SPOT_UNSPECIFIED)
        .forEach(
            each ->
                byGray
                    .computeIfAbsent(each.getDrive(), gray -> new TreeMap<>())
                    .put(each.getSpot(), each));
    return byGray.values().stream()
        .filter(spots -> spots.size() == 9 || spots.keySet().equals(FIVE_SPOTS))
        .flatMap(spots -> spots.values().stream())
        .toList();
  }

  private static void fill(MeasurementSet.Builder set, NavigableMap<Integer, Double> grays) {
    RoomLight light = MeasurementMessages.roomLight(set.getAmbient(), null);
    double added =
        light == null || set.getGeometry() == MeterGeometry.METER_GEOMETRY_TELESCOPIC
            ? 0
            : light.reflectedLuminance();
    int missing = 0;
    for (int level = 0; level <= WHITE; level += STEP) {
      Map.Entry<Integer, Double> below = Objects.requireNonNull(grays.floorEntry(level));
      Map.Entry<Integer, Double> above = Objects.requireNonNull(grays.ceilingEntry(level));
      double luminance = below.getValue();
      if (below.getKey() != level) {
        missing++;
        double from = Gsdf.jndOrFirst(below.getValue() + added);
        double share = (level - below.getKey()) / (double) (above.getKey() - below.getKey());
        luminance =
            Math.max(
                0,
                Gsdf.luminance(from + share * (Gsdf.jndOrFirst(above.getValue() + added) - from))
                    - added);
      }
      double drive = level / (double) WHITE;
      set.addReadingsBuilder()
          .setLuminance(luminance)
          .getDriveBuilder()
          .setRed(drive)
          .setGreen(drive)
          .setBlue(drive);
    }
    if (missing > 0) {
      set.addNotes(
          missing
              + " of the 18 grays were not read. They are filled in on the GSDF between those that were, which can only favour the display.");
    }
  }
}
