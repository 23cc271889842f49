package org.isolume.services.fleet.inventory;

import io.grpc.Status;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.HistoryRecord;
import org.isolume.v1.MeterIdentity;

/** The meters, with the dates of their own calibrations. */
public final class Meters {
  private Meters() {}

  /** The meter that readings name, which is added if it is new. Empty without a serial number. */
  public static Optional<FleetMeter> named(Sql sql, MeterIdentity identity) {
    FleetMeter meter =
        FleetMeter.newBuilder()
            .setModel(RequestFields.tidy(identity.getModel()))
            .setSerialNumber(RequestFields.tidy(identity.getSerialNumber()))
            .setEmulated(identity.getEmulated())
            .build();
    return meter.getModel().isEmpty() || meter.getSerialNumber().isEmpty()
        ? Optional.empty()
        : same(sql, meter).or(() -> Optional.of(save(sql, meter)));
  }

  /** Saves a meter. Without an ID, it replaces the meter of that model and serial number. */
  static FleetMeter save(Sql sql, FleetMeter given) {
    FleetMeter.Builder meter =
        given.toBuilder()
            .setModel(RequestFields.name("The meter's model", given.getModel()))
            .setSerialNumber(
                RequestFields.name("The meter's serial number", given.getSerialNumber()))
            .setCertificate(RequestFields.line("The certificate", given.getCertificate()));
    Optional<FleetMeter> same = same(sql, meter.build());
    meter.setId(
        RequestFields.idOrNew(
            given.getId().isEmpty() ? same.map(FleetMeter::getId).orElse("") : given.getId()));
    if (same.isPresent() && !same.get().getId().equals(meter.getId())) {
      throw Status.ALREADY_EXISTS
          .withDescription(
              "That model and serial number belong to the meter " + same.get().getId() + ".")
          .asRuntimeException();
    }
    long due = Times.millis(given.getCalibrationDueAt());
    if (given.hasCalibratedAt()) {
      long calibrated =
          Times.pastOrNow("The meter's calibration", true, given.getCalibratedAt(), sql.now());
      if (!given.hasCalibrationDueAt()) {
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
    FleetMeter saved = meter.build();
    if (!same.equals(Optional.of(saved))) {
      HistoryChain.append(
          sql, HistoryChain.aboutFleet(sql, HistoryRecord.Kind.METER).setMeter(saved));
      sql.put("meter", saved.getId(), "model_and_serial, body", key(saved), saved);
    }
    return saved;
  }

  static List<FleetMeter> all(Sql sql) {
    return sql.list(
        Sql.body(FleetMeter.parser()), "select body from meter order by model_and_serial");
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
