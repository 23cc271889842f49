package org.isolume.services.fleet.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import java.util.Optional;
import java.util.UUID;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.HistoryRecord.Kind;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.Verdict;

/** Imports readings and calibrations that did not come from a daemon. Idempotent. */
final class Imports {
  private final Database database;
  private final ComplianceClient compliance;

  Imports(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  RunDetail run(RecordRunRequest request) {
    long time =
        Times.pastOrNow(
            "The time of the readings",
            request.hasMeasuredAt(),
            request.getMeasuredAt(),
            database.clock().millis());
    FleetDisplay display = database.read(sql -> Displays.get(sql, request.getDisplayId()));
    EvaluatedRun evaluated = evaluated(request, display, time);
    MeasurementSet measurements = evaluated.result().getMeasurements();
    String id =
        idOrDerived(
            request.getRunId(),
            display,
            request.hasMeasuredAt() ? Times.millis(request.getMeasuredAt()) : time,
            measurements.toBuilder().clearSource().clearNotes().build());
    return database.write(
        sql -> {
          HistoryChain.lock(sql, display.getId());
          Optional<FleetRun> earlier = Runs.find(sql, id);
          if (earlier.isEmpty()) {
            if (evaluated.result().getVerdict() != Verdict.PASS) {
              requireClearOrder(sql, display, time, "These readings do not pass");
            }
            Runs.finish(
                sql,
                FleetRun.newBuilder()
                    .setId(id)
                    .setDisplayId(display.getId())
                    .setPurpose(RunPurpose.RUN_PURPOSE_VERIFY)
                    .setStartedAt(Times.stamp(time))
                    .setFinishedAt(Times.stamp(time))
                    .setSource(RequestFields.tidy(measurements.getSource())),
                evaluated);
          } else if (!earlier.get().getDisplayId().equals(display.getId())) {
            throw new BadInputException("The run " + id + " belongs to another display.");
          }
          return Runs.detail(sql, id);
        });
  }

  FleetCalibration calibration(RecordCalibrationRequest request) {
    return database.write(
        sql -> {
          FleetDisplay display = Displays.get(sql, request.getDisplayId());
          long time =
              Times.pastOrNow(
                  "The time of the calibration",
                  request.hasMadeAt(),
                  request.getMadeAt(),
                  sql.now());
          String id =
              idOrDerived(
                  request.getCalibrationId(),
                  display,
                  request.hasMadeAt() ? Times.millis(request.getMadeAt()) : time,
                  request.getCalibration().toBuilder().clearFiles().build());
          if (HistoryChain.bySubject(sql, id, Kind.CALIBRATION).isEmpty()) {
            requireClearOrder(sql, display, time, "A calibration ends the last verdict");
          }
          return Calibrations.add(sql, display, id, time, request.getCalibration());
        });
  }

  /** A day without a time is its midnight, behind which a later pass of that day would hide it. */
  private static void requireClearOrder(Sql sql, FleetDisplay display, long time, String why) {
    if (time % Times.DAY != 0) {
      return;
    }
    Optional<HistoryRecord> pass =
        HistoryChain.newest(sql, display.getId(), Kind.RUN, time + Times.DAY - 1)
            .filter(
                run -> HistoryChain.time(run) > time && run.getRun().getVerdict() == Verdict.PASS);
    if (pass.isPresent()) {
      throw new BadInputException(
          why
              + ", and "
              + Text.quote(display.getName())
              + " passed a test at "
              + Times.minute(HistoryChain.time(pass.get()))
              + ". Give the time of day too, to say which came first.");
    }
  }

  private EvaluatedRun evaluated(RecordRunRequest request, FleetDisplay display, long time) {
    CheckRequest.Builder readings = CheckRequest.newBuilder().setInput(request.getInput());
    Ambient ambient = request.getInput().getAmbient();
    if (ambient.hasIlluminanceLux()
        && !ambient.hasReflectionCoefficient()
        && display.hasReflectionCoefficient()) {
      readings
          .getInputBuilder()
          .getAmbientBuilder()
          .setReflectionCoefficient(display.getReflectionCoefficient());
    }
    if (request.hasMeter()) {
      readings.setMeter(request.getMeter());
    }
    EffectivePolicy effective = database.read(sql -> EffectivePolicy.at(sql, display, time));
    return EvaluatedRun.of(compliance, readings, effective.policy(), effective.target());
  }

  private static String idOrDerived(
      String given, FleetDisplay display, long time, Message content) {
    return given.isEmpty()
        ? UUID.nameUUIDFromBytes(
                Hashes.of(
                    (display.getId() + " " + time + " ").getBytes(UTF_8), content.toByteArray()))
            .toString()
        : RequestFields.id(given);
  }
}
