package org.isolume.services.fleet.inventory;

import com.google.common.collect.Lists;
import io.grpc.Status;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Staleness;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.FleetRun;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.MeterCalibration;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.UpdateMeterRequest;

/** The meters, with the dates of their own calibrations. */
public final class Meters {
  private static final int MAX_EARLIER = 200;
  private static final String EARLIER = "earlier_calibrations";
  private static final Set<String> EDITABLE =
      Set.of(
          "model",
          "serial_number",
          "calibrated_at",
          "calibration_due_at",
          "certificate",
          "retired",
          EARLIER);

  private Meters() {}

  /** The meter that readings name, which is added if it is new. Empty without a serial number. */
  public static Optional<FleetMeter> named(Sql sql, MeterIdentity identity) {
    return described(identity).map(meter -> same(sql, meter).orElseGet(() -> save(sql, meter)));
  }

  public static Optional<FleetMeter> find(Sql sql, MeterIdentity identity) {
    return described(identity).flatMap(meter -> same(sql, meter));
  }

  /**
   * The due date of the calibration that a meter had at a run. Empty if none from then is on
   * record.
   */
  public static Optional<Long> dueAt(FleetMeter meter, FleetRun run) {
    return calibrationAt(meter, run).map(calibration -> Times.millis(calibration.getDueAt()));
  }

  /** The calibration that a meter had at a run. */
  public static Optional<MeterCalibration> calibrationAt(FleetMeter meter, FleetRun run) {
    return Stream.concat(meter.getEarlierCalibrationsList().stream(), present(meter).stream())
        .filter(
            calibration ->
                Times.millis(calibration.getCalibratedAt()) <= Times.millis(run.getFinishedAt()))
        .reduce((earlier, later) -> later);
  }

  /** When a meter that is retired was retired. */
  public static long retiredAt(Sql sql, String id) {
    long retiredAt = Times.NEVER;
    for (HistoryRecord record : HistoryChain.all(sql, "", HistoryRecord.Kind.METER)) {
      if (record.getMeter().getId().equals(id)) {
        retiredAt =
            record.getMeter().getRetired()
                ? Math.min(retiredAt, HistoryChain.time(record))
                : Times.NEVER;
      }
    }
    return retiredAt;
  }

  /** Why a pass is marginal, if its meter was past this due date. */
  public static Optional<String> caution(FleetRun run, long due) {
    return due < Times.millis(run.getFinishedAt())
        ? Optional.of("The meter's own calibration ran out on " + Times.day(due) + ".")
        : Optional.empty();
  }

  /** Saves a meter. Without an ID, it replaces the meter of that model and serial number. */
  static FleetMeter save(Sql sql, FleetMeter given) {
    HistoryChain.lock(sql, "");
    FleetMeter before =
        (given.getId().isEmpty() ? same(sql, tidied(given).build()) : byId(sql, given.getId()))
            .orElse(FleetMeter.getDefaultInstance());
    Edits.requireVersion("meter", given, before.getVersion());
    FleetMeter.Builder meter =
        given.toBuilder()
            .setId(
                before.getId().isEmpty() ? RequestFields.idOrNew(given.getId()) : before.getId());
    if (!given.hasCalibratedAt() && !given.hasCalibrationDueAt()) {
      Stream.of("calibrated_at", "calibration_due_at")
          .forEach(name -> Edits.copy(Edits.field(before, name), before, meter));
    }
    return replace(
        sql,
        before,
        meter.clearEarlierCalibrations().addAllEarlierCalibrations(replaced(before, meter)));
  }

  static FleetMeter update(Sql sql, UpdateMeterRequest request) {
    HistoryChain.lock(sql, "");
    FleetMeter before =
        byId(sql, request.getMeterId())
            .orElseThrow(() -> RequestFields.notFound("meter", request.getMeterId()));
    Edits.requireVersion("meter", request, before.getVersion());
    FleetMeter.Builder meter = before.toBuilder();
    Edits.patch(meter, request.getMeter(), request.getUpdateMask(), EDITABLE);
    List<String> paths = request.getUpdateMask().getPathsList();
    if (!paths.contains("calibration_due_at")
        && !meter.getCalibratedAt().equals(before.getCalibratedAt())) {
      meter.clearCalibrationDueAt();
    }
    if (!paths.contains(EARLIER)) {
      meter.clearEarlierCalibrations().addAllEarlierCalibrations(replaced(before, meter));
    }
    return replace(sql, before, meter);
  }

  static List<FleetMeter> all(Sql sql) {
    return sql.list(
        Sql.body(FleetMeter.parser()), "select body from meter order by model_and_serial");
  }

  /** A later calibration leaves the earlier ones to their runs. An earlier date corrects them. */
  private static List<MeterCalibration> replaced(FleetMeter before, FleetMeter.Builder after) {
    long start = Times.millis(after.getCalibratedAt());
    return Stream.concat(before.getEarlierCalibrationsList().stream(), present(before).stream())
        .filter(calibration -> Times.millis(calibration.getCalibratedAt()) < start)
        .toList();
  }

  private static FleetMeter replace(Sql sql, FleetMeter before, FleetMeter.Builder wanted) {
    FleetMeter.Builder meter =
        tidied(wanted.build()).clearIfVersion().setVersion(before.getVersion());
    Optional<FleetMeter> same = same(sql, meter.build());
    if (same.isPresent() && !same.get().getId().equals(meter.getId())) {
      throw Status.ALREADY_EXISTS
          .withDescription(
              "That model and serial number belong to the meter " + same.get().getId() + ".")
          .asRuntimeException();
    }
    if (before.hasCalibrationDueAt()
        && !key(before).equals(key(meter.build()))
        && sql.number(
                "select count(*) from overview where position(? in meter_ids) > 0", before.getId())
            > 0) {
      throw RequestFields.cannot(
          "Runs name this meter by its model and serial number, and would lose its dates. Add another meter instead.");
    }
    checkDates(meter, sql.now());
    if (meter.build().equals(before)) {
      return before;
    }
    FleetMeter saved = meter.setVersion(before.getVersion() + 1).build();
    HistoryChain.append(
        sql, HistoryChain.aboutFleet(sql, HistoryRecord.Kind.METER).setMeter(saved));
    sql.put("meter", saved.getId(), "model_and_serial, body", key(saved), saved);
    if (!before.getId().isEmpty()) {
      Staleness.ofMeter(sql, saved.getId());
    }
    return saved;
  }

  private static void checkDates(FleetMeter.Builder meter, long now) {
    long due = Times.millis(meter.getCalibrationDueAt());
    if (meter.hasCalibratedAt()) {
      long calibrated =
          Times.pastOrNow("The meter's calibration", true, meter.getCalibratedAt(), now);
      if (!meter.hasCalibrationDueAt()) {
        meter.setCalibrationDueAt(
            Times.stamp(
                Instant.ofEpochMilli(calibrated)
                    .atZone(ZoneOffset.UTC)
                    .plusYears(1)
                    .toInstant()
                    .toEpochMilli()));
      } else if (due <= calibrated) {
        throw new BadInputException("The meter's next calibration must be due after its last.");
      }
    }
    RequestFields.range(
        "The number of earlier calibrations", meter.getEarlierCalibrationsCount(), 0, MAX_EARLIER);
    long next = Times.millis(meter.getCalibratedAt());
    for (MeterCalibration earlier : Lists.reverse(meter.getEarlierCalibrationsList())) {
      long start = Times.millis(earlier.getCalibratedAt());
      if (start >= next || Times.millis(earlier.getDueAt()) <= start) {
        throw new BadInputException(
            "Earlier calibrations come oldest first, before the present one, each with a later due date.");
      }
      next = start;
    }
  }

  private static Optional<MeterCalibration> present(FleetMeter meter) {
    return Optional.of(meter)
        .filter(FleetMeter::hasCalibrationDueAt)
        .map(
            dated ->
                MeterCalibration.newBuilder()
                    .setCalibratedAt(dated.getCalibratedAt())
                    .setDueAt(dated.getCalibrationDueAt())
                    .setCertificate(dated.getCertificate())
                    .build());
  }

  private static FleetMeter.Builder tidied(FleetMeter given) {
    return given.toBuilder()
        .setModel(RequestFields.name("The meter's model", given.getModel()))
        .setSerialNumber(RequestFields.name("The meter's serial number", given.getSerialNumber()))
        .setCertificate(RequestFields.line("The certificate", given.getCertificate()));
  }

  private static Optional<FleetMeter> described(MeterIdentity identity) {
    return Optional.of(
            FleetMeter.newBuilder()
                .setModel(RequestFields.tidy(identity.getModel()))
                .setSerialNumber(RequestFields.tidy(identity.getSerialNumber()))
                .setEmulated(identity.getEmulated())
                .build())
        .filter(meter -> !meter.getModel().isEmpty() && !meter.getSerialNumber().isEmpty());
  }

  private static Optional<FleetMeter> byId(Sql sql, String id) {
    return sql.first(Sql.body(FleetMeter.parser()), "select body from meter where id = ?", id);
  }

  private static Optional<FleetMeter> same(Sql sql, FleetMeter meter) {
    return sql.first(
        Sql.body(FleetMeter.parser()),
        "select body from meter where model_and_serial = ?",
        key(meter));
  }

  private static String key(FleetMeter meter) {
    return (meter.getModel() + "\n" + meter.getSerialNumber()).toLowerCase(Locale.ROOT);
  }
}
