package org.isolume.daemon;

import io.grpc.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.Meter;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Verdict;

/** Measures a screen, builds its table, loads it and verifies it, through the gRPC services. */
public final class CalibrationRun {
  private final Screen screen;
  private final PatchReader reader;
  private final MeterIdentity identity;
  private final Channel services;
  private final CheckRequest template;

  /** The verdict on the bare display, its calibration, and the verdict with that loaded. */
  public record Result(
      CheckResponse before, BuildCalibrationResponse calibration, CheckResponse after) {}

  /**
   * @param template the policy, the reports, the room light and the geometry; the run adds readings
   */
  public CalibrationRun(
      Screen screen,
      Meter meter,
      boolean emulated,
      Channel services,
      CheckRequest template,
      Progress progress) {
    this.screen = screen;
    this.services = services;
    this.template = template;
    reader = new PatchReader(screen, meter, progress);
    identity = MeterIdentity.newBuilder().setModel(meter.name()).setEmulated(emulated).build();
  }

  /** Judges the screen as it is now, on the 18 TG18 levels. */
  public CheckResponse verify() {
    rehearse();
    return measureAndCheck();
  }

  private CheckResponse measureAndCheck() {
    return check(input("verification run", reader.read("Verifying", grays(15))));
  }

  /** The new table stays loaded only if the display passes with it. */
  public Result calibrate(CalibrationSettings settings) {
    rehearse();
    VideoLut previous = screen.table();
    boolean passed = false;
    try {
      screen.load(VideoLut.IDENTITY);
      ReadingsInput bare = input("run before calibration", reader.read("Measuring", patches()));
      CheckResponse before = check(bare);
      BuildCalibrationResponse calibration =
          ProfileGrpc.newBlockingStub(services)
              .buildCalibration(
                  BuildCalibrationRequest.newBuilder()
                      .setInput(bare)
                      .setSettings(settings)
                      .addAllReportFormats(template.getReportFormatsList())
                      .build());
      screen.load(
          new VideoLut(
              calibration.getTableList().stream()
                  .map(drive -> new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue()))
                  .toList()));
      CheckResponse after = measureAndCheck();
      passed = after.getVerdict() == Verdict.PASS;
      return new Result(before, calibration, after);
    } finally {
      if (!passed) {
        screen.load(previous);
      }
    }
  }

  /**
   * Finds a mistyped policy or room light, or a server that is down, before anything is measured.
   */
  private void rehearse() {
    List<PatchReading> readings =
        grays(15).stream()
            .map(
                gray ->
                    PatchReading.newBuilder()
                        .setDrive(PatchReader.toMessage(gray))
                        .setLuminance(100 + 100 * gray.green())
                        .build())
            .toList();
    check(template.toBuilder().clearReportFormats(), input("rehearsal", readings));
  }

  /** Every fifth gray, more near black where displays bend most, and the three primaries. */
  private static List<Rgb> patches() {
    List<Rgb> patches = new ArrayList<>(grays(5));
    IntStream.of(2, 7, 12, 17).forEach(level -> patches.add(Rgb.gray(level / 255.0)));
    patches.addAll(List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1)));
    return patches;
  }

  private static List<Rgb> grays(int step) {
    return IntStream.rangeClosed(0, 255 / step).mapToObj(i -> Rgb.gray(i * step / 255.0)).toList();
  }

  private ReadingsInput input(String source, List<PatchReading> readings) {
    return template.getInput().toBuilder()
        .setMeasurements(
            MeasurementSet.newBuilder()
                .setSource(source)
                .setMeter(identity)
                .addAllNotes(screen.notes())
                .addAllReadings(readings))
        .build();
  }

  private CheckResponse check(ReadingsInput input) {
    return check(template.toBuilder(), input);
  }

  private CheckResponse check(CheckRequest.Builder request, ReadingsInput input) {
    return ComplianceGrpc.newBlockingStub(services).check(request.setInput(input).build());
  }
}
