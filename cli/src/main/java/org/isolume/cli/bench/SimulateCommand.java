package org.isolume.cli.bench;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.isolume.cli.common.CalibrationFolder;
import org.isolume.cli.common.CalibrationOptions;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.StudyOutput;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.Ambient;
import org.isolume.v1.BenchGrpc;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SimulateRequest;
import org.isolume.v1.SimulateResponse;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume simulate}. */
@Command(
    name = "simulate",
    description = "Find how far a display may drift before its calibration fails.",
    footer =
        "%nFILE may also be a calibration's folder, or an ideal panel: srgb, gamma3.5, gamma2.2, gamma1.8 or gsdf. Readings and panels are calibrated first.")
public final class SimulateCommand implements Callable<Integer> {
  @Mixin private ReadingsOptions readings = new ReadingsOptions();
  @Mixin private CalibrationOptions settings = new CalibrationOptions();

  @Option(
      names = "--limit",
      paramLabel = "PERCENT",
      description = "The gray error allowed (default 10).")
  private @Nullable Double limit;

  @Option(
      names = "--half-life",
      paramLabel = "HOURS",
      description = "The time in which the backlight loses half its light (default 50000).")
  private @Nullable Double halfLife;

  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private StudyOutput output = new StudyOutput();

  @Override
  public Integer call() {
    SimulateRequest.Builder request =
        SimulateRequest.newBuilder().addAllReportFormats(output.formats());
    Optional.ofNullable(limit).ifPresent(request::setLimitPercent);
    Optional.ofNullable(halfLife).ifPresent(request::setHalfLifeHours);
    try (Connection connection = server.connect()) {
      BuildCalibrationResponse calibration =
          Files.isDirectory(readings.file())
              ? stored()
              : ProfileGrpc.newBlockingStub(connection.channel())
                  .buildCalibration(
                      BuildCalibrationRequest.newBuilder()
                          .setInput(
                              IdealPanel.named(readings.file().toString())
                                  .map(this::readingsOf)
                                  .orElseGet(readings::toMessage))
                          .setSettings(settings.toMessage())
                          .build());
      request.setCalibration(
          calibration.toBuilder()
              .clearFiles()
              .addAllFiles(
                  calibration.getFilesList().stream()
                      .filter(file -> file.getName().equals("link.icc"))
                      .toList()));
      SimulateResponse reply =
          BenchGrpc.newBlockingStub(connection.channel()).simulate(request.build());
      output.finish(reply.toBuilder().clearReports(), reply.getReportsList());
      return ExitStatus.OK;
    }
  }

  private BuildCalibrationResponse stored() {
    if (!readings.ambient().equals(Ambient.getDefaultInstance())
        || !settings.toMessage().equals(new CalibrationOptions().toMessage())) {
      throw new BadInputException(
          readings.file()
              + " holds its own settings and room light. Leave those flags out, or use 'isolume rebuild' first.");
    }
    return CalibrationFolder.read(readings.file());
  }

  private ReadingsInput readingsOf(IdealPanel panel) {
    List<Rgb> patches = new ArrayList<>();
    for (int level = 0; level < 256; level++) {
      patches.addAll(
          List.of(
              Rgb.ofLevels(level, level, level, 8),
              Rgb.ofLevels(level, 0, 0, 8),
              Rgb.ofLevels(0, level, 0, 8),
              Rgb.ofLevels(0, 0, level, 8)));
    }
    Measurements exact =
        Measurements.contact(
            "the ideal " + panel.id() + " panel",
            IntStream.range(0, patches.size())
                .mapToObj(i -> Reading.of(patches.get(i), panel.show(patches.get(i)), i + 1))
                .toList());
    return ReadingsInput.newBuilder()
        .setAmbient(readings.ambient())
        .setMeasurements(MeasurementMessages.toMessage(exact, ReadingsInput.getDefaultInstance()))
        .build();
  }
}
