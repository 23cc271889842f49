package org.isolume.cli.calibrate;

import io.grpc.Channel;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Function;
import org.isolume.cli.AmbientOptions;
import org.isolume.cli.InstrumentOptions;
import org.isolume.cli.PolicyOptions;
import org.isolume.cli.UncertaintyOptions;
import org.isolume.core.BadInputException;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.meter.RoomLightModel;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.v1.Ambient;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that set a run with a verdict up: the meter, the display, the room and the policy. */
final class MeterOptions {
  @Mixin private InstrumentOptions instrument = new InstrumentOptions();

  @Option(
      names = "--meter-name",
      paramLabel = "NAME",
      description =
          "Apply what 'isolume meter' stored under this name (default: found by the serial number).")
  private String meterName = "";

  @Mixin private UncertaintyOptions uncertainty = new UncertaintyOptions();

  @Option(
      names = "--uniformity",
      paramLabel = "POINTS",
      description = "Also measure uniformity, at 5 or 9 points. You move the meter.")
  private int uniformityPoints;

  @Mixin private PolicyOptions policy = new PolicyOptions();
  @Mixin private AmbientOptions ambient = new AmbientOptions();

  @Option(
      names = "--lux-port",
      paramLabel = "P",
      description = "Read --lux from a room light meter on this serial port; needs --reflection.")
  private @Nullable String luxPort;

  @Option(
      names = "--lux-meter",
      paramLabel = "MODEL",
      description = "The meter on --lux-port: cl200a (the default) or mavo.")
  private String luxMeter = "cl200a";

  /** Sets the run up, passes it to {@code work}, and releases the meter. */
  <T> T run(
      int bits,
      boolean thorough,
      Channel services,
      PrintWriter err,
      Function<CalibrationRun, T> work) {
    CheckRequest.Builder template =
        policy
            .toRequest()
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
            .addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    if (!template.getDetails().getDate().isEmpty()) {
      throw new BadInputException("--date is for a file of readings. A run is dated today.");
    }
    template.getDetailsBuilder().setDate(LocalDate.now(ZoneId.systemDefault()).toString());
    template.setInput(
        uncertainty.addTo(ReadingsInput.newBuilder().setAmbient(roomLight()).build()));
    return instrument.run(
        new InstrumentOptions.Plan(
            template.build(), bits, uniformityPoints, thorough, meterName, MeterRecords.ofUser()),
        services,
        err,
        work);
  }

  private Ambient roomLight() {
    Ambient given = ambient.toMessage();
    if (luxPort == null) {
      return given;
    }
    if (given.hasIlluminanceLux()
        || given.hasReflectedLuminance()
        || !given.hasReflectionCoefficient()) {
      throw new BadInputException(
          "--lux-port needs --reflection, and takes the place of --lux and --ambient.");
    }
    try (RoomLightMeter meter = RoomLightModel.named(luxMeter).open(luxPort)) {
      return given.toBuilder().setIlluminanceLux(meter.illuminanceLux()).build();
    }
  }
}
