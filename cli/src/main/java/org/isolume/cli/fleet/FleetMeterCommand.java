package org.isolume.cli.fleet;

import java.util.Optional;
import org.isolume.core.report.Block;
import org.isolume.v1.FleetMeter;
import org.isolume.v1.ListMetersRequest;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume fleet meter}. */
@Command(name = "meter", description = "Keep the dates of the meters' own calibrations.")
final class FleetMeterCommand {
  @Command(name = "list", description = "List the meters.")
  int list(@Mixin FleetCall call) {
    return call.run(
        client -> client.inventory().listMeters(ListMetersRequest.getDefaultInstance()),
        reply ->
            Wording.table(
                reply.getMetersList(),
                meter ->
                    Block.Row.of(
                        meter.getModel() + (meter.getEmulated() ? " (emulated)" : ""),
                        meter.getSerialNumber(),
                        Wording.day(meter.getCalibratedAt()),
                        Wording.day(meter.getCalibrationDueAt()),
                        meter.getCertificate()),
                "Model",
                "Serial number",
                "Calibrated",
                "Due",
                "Certificate"));
  }

  @Command(
      name = "set",
      description =
          "Record a meter's calibration. Runs made after it is due, even past ones, are marginal, and after the use's grace prove nothing.")
  int set(
      @Parameters(paramLabel = "MODEL", description = "As its runs name it.") String model,
      @Parameters(paramLabel = "SERIAL", description = "Its serial number.") String serial,
      @Option(
              names = "--calibrated",
              paramLabel = "DAY",
              required = true,
              description = "Such as 2026-03-02.")
          String calibrated,
      @Option(names = "--due", paramLabel = "DAY", description = "Default: a year later.")
          Optional<String> due,
      @Option(
              names = "--certificate",
              paramLabel = "TEXT",
              defaultValue = "",
              description = "The laboratory and its certificate number.")
          String certificate,
      @Mixin FleetCall call) {
    FleetMeter.Builder meter =
        FleetMeter.newBuilder()
            .setModel(model)
            .setSerialNumber(serial)
            .setCalibratedAt(Moments.parse(calibrated))
            .setCertificate(certificate);
    due.map(Moments::parse).ifPresent(meter::setCalibrationDueAt);
    return call.run(
        client -> client.inventory().saveMeter(meter.build()),
        saved ->
            "Saved. Its next calibration is due on "
                + Wording.day(saved.getCalibrationDueAt())
                + ".");
  }
}
