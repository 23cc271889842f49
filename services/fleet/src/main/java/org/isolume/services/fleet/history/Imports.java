package org.isolume.services.fleet.history;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import com.google.protobuf.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Optional;
import java.util.UUID;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.internal.Serials;
import org.isolume.services.common.Uses;
import org.isolume.services.fleet.chain.Hashes;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.inventory.ComplianceClient;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.FleetCalibration;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetRun;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.RecordCalibrationRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.RunDetail;
import org.isolume.v1.RunPurpose;
import org.isolume.v1.UsePolicy;
import org.isolume.v1.Verdict;

/** Imports readings and calibrations that did not come from a daemon. Idempotent. */
final class Imports {
  private final Database database;
  private final ComplianceClient compliance;

  Imports(Database database, ComplianceClient compliance) {
    this.database = database;
    this.compliance = compliance;
  }

  /** Readings with their time and their verdict, before they are stored. */
  record Judged(Occurrence when, boolean undatedFile, EvaluatedRun evaluated) {}

  RunDetail run(RecordRunRequest request) {
    FleetDisplay display = database.read(sql -> Displays.get(sql, request.getDisplayId()));
    ZoneId zone = database.read(sql -> Displays.zone(sql, display.getId()));
    return store(request, judge(request, display, zone), display);
  }

  /** Judges readings, and refuses those that may not be stored. A new display has no ID yet. */
  Judged judge(RecordRunRequest request, FleetDisplay display, ZoneId zone) {
    long now = database.clock().millis();
    Occurrence given =
        Occurrence.stated(
            "The time of the readings",
            request.hasMeasuredAt(),
            request.getMeasuredAt(),
            request.getMeasuredOn(),
            zone,
            now);
    EvaluatedRun first = evaluated(request, display, given.time());
    MeasurementSet measurements = first.result().getMeasurements();
    requireSamePanel(measurements.getDetails().getSerialNumber(), display);
    Optional<Occurrence> written =
        request.hasMeasuredAt() || !request.getMeasuredOn().isEmpty()
            ? Optional.empty()
            : dateOf(measurements, request.getDateRequired(), zone, now);
    boolean undatedFile =
        !request.hasMeasuredAt()
            && request.getMeasuredOn().isEmpty()
            && written.isEmpty()
            && (request.getInput().hasFile() || measurements.getCellsCount() > 0);
    Occurrence when = written.orElse(given);
    // Readings are judged by the policy and the calibration of their own time.
    EvaluatedRun evaluated = written.isEmpty() ? first : evaluated(request, display, when.time());
    requireStatedUse(evaluated, display, when.time());
    return new Judged(when, undatedFile, evaluated);
  }

  /** The run that these readings were stored as before. */
  Optional<RunDetail> stored(RecordRunRequest request, Judged judged, FleetDisplay display) {
    String id = runId(request, judged, display);
    return database.read(
        sql ->
            Runs.find(sql, id)
                .map(run -> Runs.detail(sql, id))
                .or(() -> underAnotherDate(sql, request, judged, display)));
  }

  private static Optional<RunDetail> underAnotherDate(
      Sql sql, RecordRunRequest request, Judged judged, FleetDisplay display) {
    MeasurementSet readings = judged.evaluated().result().getMeasurements();
    return display.getId().isEmpty()
            || !(request.getInput().hasFile() || readings.getCellsCount() > 0)
        ? Optional.empty()
        : RepeatedFiles.earlier(sql, display, readings, judged.when())
            .map(run -> RepeatedFiles.noted(Runs.detail(sql, run.getId())));
  }

  private static String runId(RecordRunRequest request, Judged judged, FleetDisplay display) {
    return idOrDerived(
        request.getRunId(),
        display,
        statedTime(request.hasMeasuredAt(), request.getMeasuredAt(), judged.when()),
        judged.evaluated().result().getMeasurements().toBuilder()
            .clearSource()
            .clearNotes()
            .clearDetails()
            .clearCells()
            .clearUnlabelledRepeats()
            .clearStatedLux()
            .clearPartners()
            .clearForm()
            .clearLeftOut()
            .clearEarlier()
            .build());
  }

  RunDetail store(RecordRunRequest request, Judged judged, FleetDisplay display) {
    String id = runId(request, judged, display);
    Occurrence when = judged.when();
    boolean undatedFile = judged.undatedFile();
    EvaluatedRun evaluated = judged.evaluated();
    MeasurementSet measurements = evaluated.result().getMeasurements();
    return database.write(
        sql -> {
          HistoryChain.lock(sql, display.getId());
          Optional<FleetRun> earlier = Runs.find(sql, id);
          Optional<RunDetail> repeated =
              earlier.isEmpty()
                  ? underAnotherDate(sql, request, judged, display)
                  : Optional.empty();
          if (repeated.isPresent()) {
            return repeated.get();
          }
          if (earlier.isEmpty()) {
            boolean clearsNothing =
                undatedFile
                    && evaluated.result().getVerdict() != Verdict.FAIL
                    && Facts.now(sql, display.getId()).hasStandingFailure();
            Runs.finish(
                sql,
                when.ending(FleetRun.newBuilder())
                    .setId(id)
                    .setUndated(undatedFile)
                    .setDisplayId(display.getId())
                    .setPurpose(RunPurpose.RUN_PURPOSE_VERIFY)
                    .setStartedAt(Times.stamp(when.time()))
                    .setSource(RequestFields.tidy(measurements.getSource())),
                clearsNothing ? notedAsUndated(evaluated) : evaluated);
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
          Occurrence when =
              Occurrence.stated(
                  "The time of the calibration",
                  request.hasMadeAt(),
                  request.getMadeAt(),
                  request.getMadeOn(),
                  Displays.zone(sql, display.getId()),
                  sql.now());
          String id =
              idOrDerived(
                  request.getCalibrationId(),
                  display,
                  statedTime(request.hasMadeAt(), request.getMadeAt(), when),
                  request.getCalibration().toBuilder().clearFiles().build());
          return Calibrations.add(sql, display, id, when, request.getCalibration());
        });
  }

  private static EvaluatedRun notedAsUndated(EvaluatedRun run) {
    String note =
        "The file has no date, so it does not clear the display's failure. Say when the readings were made, as measured_at.";
    CheckResponse.Builder result = run.result().toBuilder();
    result.setSummary(result.getSummary() + " " + note);
    return new EvaluatedRun(result.build(), run.policy(), run.target());
  }

  /**
   * Refuses a pass that the use which the sheet states would not give. It cannot be kept as a
   * failure, since a run is judged again by its display's use whenever the policy changes.
   */
  private void requireStatedUse(EvaluatedRun run, FleetDisplay display, long time) {
    String stated = run.result().getMeasurements().getDetails().getUse();
    if (run.result().getVerdict() != Verdict.PASS || stated.isBlank()) {
      return;
    }
    Optional<UsePolicy> other =
        database
            .read(
                sql -> UsePolicies.statedIn(sql, stated).map(use -> UsePolicies.at(sql, use, time)))
            .filter(policy -> Uses.asksMore(policy.getPolicy(), run.policy().getPolicy()));
    if (other.isEmpty()) {
      return;
    }
    CheckResponse strict =
        EvaluatedRun.again(compliance, run.result(), other.get(), run.target()).result();
    if (strict.getVerdict() != Verdict.PASS) {
      throw new BadInputException(
          Text.format(
              "The sheet gives the use as %s, for which the readings are a %s, but the fleet has %s for %s use. Change its use or correct the sheet, then import again. %s",
              Text.quote(stated),
              strict.getVerdict(),
              Text.quote(display.getName()),
              run.policy().getUse(),
              strict.getSummary()));
    }
  }

  /** Readings that name another panel are no evidence about this one. */
  private static void requireSamePanel(String serialNumber, FleetDisplay display) {
    if (Serials.isReal(serialNumber)
        && Serials.isReal(display.getSerialNumber())
        && !Serials.areSame(serialNumber, display.getSerialNumber())) {
      throw new BadInputException(
          Text.format(
              "The readings are of serial number %s, but %s has %s. Correct the file or the display's settings.",
              Text.quote(serialNumber),
              Text.quote(display.getName()),
              Text.quote(display.getSerialNumber())));
    }
  }

  /**
   * The time as the request has it, which is the same in a repeat even if it was a little in the
   * future.
   */
  private static long statedTime(boolean hasMoment, Timestamp moment, Occurrence when) {
    return hasMoment
        ? Times.millis(moment)
        : when.range()
            .map(range -> Times.parseDay(range.getDay()).toEpochDay() * Times.DAY)
            .orElse(when.time());
  }

  private EvaluatedRun evaluated(RecordRunRequest request, FleetDisplay display, long time) {
    CheckRequest.Builder readings = CheckRequest.newBuilder().setInput(request.getInput());
    Ambient ambient = request.getInput().getAmbient();
    boolean reflectionFromFleet =
        !ambient.hasReflectionCoefficient() && display.hasReflectionCoefficient();
    if (reflectionFromFleet && ambient.hasIlluminanceLux()) {
      addReflection(display, readings);
    }
    if (request.hasMeter()) {
      readings.setMeter(request.getMeter());
    }
    EffectivePolicy effective =
        database.read(
            sql ->
                display.getId().isEmpty()
                    ? new EffectivePolicy(
                        UsePolicies.at(sql, display.getUse(), time),
                        CalibrationTarget.CALIBRATION_TARGET_GSDF)
                    : EffectivePolicy.at(sql, display, time));
    EvaluatedRun evaluated =
        EvaluatedRun.of(compliance, readings, effective.policy(), effective.target());
    if (evaluated.result().getDisplaysCount() > 0) {
      throw new BadInputException(
          "The file holds "
              + evaluated.result().getDisplaysCount()
              + " displays. Name one with ReadingsFile.display.");
    }
    // Only the reading of a sheet shows that it gives its room light in lux alone.
    MeasurementSet read = evaluated.result().getMeasurements();
    if (reflectionFromFleet && read.hasStatedLux() && !read.hasAmbient()) {
      addReflection(display, readings);
      return EvaluatedRun.of(compliance, readings, effective.policy(), effective.target());
    }
    return evaluated;
  }

  private static void addReflection(FleetDisplay display, CheckRequest.Builder readings) {
    readings
        .getInputBuilder()
        .getAmbientBuilder()
        .setReflectionCoefficient(display.getReflectionCoefficient());
  }

  /** The date that readings give for themselves. A time without an offset is in the site's zone. */
  private static Optional<Occurrence> dateOf(
      MeasurementSet readings, boolean required, ZoneId zone, long now) {
    String what = "The date in " + readings.getSource();
    String date = readings.getDetails().getDate();
    String problem = readings.getDetails().getDateProblem();
    if (!problem.isEmpty() || (date.isEmpty() && required)) {
      throw new BadInputException(
          (problem.isEmpty() ? "There is no date in " + readings.getSource() + "." : problem)
              + " Say when the readings were made.");
    }
    if (!date.contains("T")) {
      return Optional.of(date)
          .filter(day -> !day.isEmpty())
          .map(
              day ->
                  Occurrence.stated(what, false, Timestamp.getDefaultInstance(), day, zone, now));
    }
    try {
      Instant moment = Instant.from(DateTimeFormatter.ISO_DATE_TIME.withZone(zone).parse(date));
      return Optional.of(
          Occurrence.stated(what, true, Times.stamp(moment.toEpochMilli()), "", zone, now));
    } catch (DateTimeException | IllegalArgumentException | ArithmeticException e) {
      throw new BadInputException(
          what + ", " + Text.quote(date) + ", is not a time such as 2026-03-02T14:30.", e);
    }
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
