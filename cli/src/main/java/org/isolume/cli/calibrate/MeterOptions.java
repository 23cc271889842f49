package org.isolume.cli.calibrate;

import io.grpc.Channel;
import java.io.PrintWriter;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.function.Function;
import org.isolume.cli.common.AmbientOptions;
import org.isolume.cli.common.InstrumentOptions;
import org.isolume.cli.common.PolicyOptions;
import org.isolume.cli.common.UncertaintyOptions;
import org.isolume.cli.help.FlagGroup;
import org.isolume.cli.meter.LuxMeterOptions;
import org.isolume.core.BadInputException;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.daemon.meter.RoomLightMeter;
import org.isolume.daemon.run.CalibrationRun;
import org.isolume.v1.Ambient;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that set a run with a verdict up: the meter, the display, the room and the policy. */
final class MeterOptions {
  @Mixin private InstrumentOptions instrument = new InstrumentOptions();

  @FlagGroup("The meter")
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

  @Mixin private LuxMeterOptions luxMeter = new LuxMeterOptions();

  /** Sets the run up, passes it to {@code work}, and releases the meter. */
  <T> T run(
      int bits,
      boolean thorough,
      Channel services,
      PrintWriter err,
      Function<CalibrationRun, T> work) {
    return instrument.run(
        new InstrumentOptions.Plan(
            template(roomLight()),
            bits,
            uniformityPoints,
            thorough,
            meterName,
            MeterRecords.ofUser()),
        services,
        err,
        work);
  }

  boolean isExternal() {
    return instrument.isExternal();
  }

  /** Guides a person through the patterns of a display that Isolume cannot draw on. */
  CheckResponse verifyExternal(
      ExternalOptions external, CalibrationTarget target, Channel services, PrintWriter err) {
    if (uniformityPoints != 0 || target != CalibrationTarget.CALIBRATION_TARGET_GSDF) {
      throw new BadInputException(
          "An external screen is measured in gray at one spot, so it takes no --uniformity, and no --target but gsdf.");
    }
    if (!external.measuresRoom()) {
      CheckRequest template = template(roomLight());
      return instrument.runGuided(
          meterName, err, run -> run.verify(external.series(), services, template, null));
    }
    Ambient given = ambient.toMessage();
    if (given.hasReflectedLuminance() || given.hasReflectionCoefficient()) {
      throw new BadInputException(
          "--measure-ambient takes the place of --ambient and --reflection.");
    }
    CheckRequest template = template(Ambient.getDefaultInstance());
    return luxMeter.with(
        given.hasIlluminanceLux() ? given.getIlluminanceLux() : null,
        room ->
            instrument.runGuided(
                meterName, err, run -> run.verify(external.series(), services, template, room)));
  }

  private CheckRequest template(Ambient roomLight) {
    CheckRequest.Builder template =
        policy
            .toRequest()
            .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
            .addReportFormats(ReportFormat.REPORT_FORMAT_PDF);
    if (!template.getDetails().getDate().isEmpty()) {
      throw new BadInputException("--date is for a file of readings. A run is dated today.");
    }
    template.getDetailsBuilder().setDate(LocalDate.now(ZoneId.systemDefault()).toString());
    return template
        .setInput(uncertainty.addTo(ReadingsInput.newBuilder().setAmbient(roomLight).build()))
        .build();
  }

  private Ambient roomLight() {
    Ambient given = ambient.toMessage();
    if (!luxMeter.isGiven()) {
      return given;
    }
    if (given.hasIlluminanceLux()
        || given.hasReflectedLuminance()
        || !given.hasReflectionCoefficient()) {
      throw new BadInputException(
          "--lux-port needs --reflection, and takes the place of --lux and --ambient.");
    }
    try (RoomLightMeter meter = luxMeter.open()) {
      return given.toBuilder().setIlluminanceLux(meter.illuminanceLux()).build();
    }
  }
}
