package org.isolume.daemon;

import io.grpc.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.model.PatchProposal;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.daemon.meter.Meter;
import org.isolume.v1.BuildCalibrationRequest;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ProfileGrpc;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.Verdict;

/** Measures a screen, builds its table, loads it and verifies it, through the gRPC services. */
public final class CalibrationRun {
  private static final int COLOR_BUDGET = 200;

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
    this(screen, meter, emulated, services, template, progress, RunOptions.DEFAULT);
  }

  public CalibrationRun(
      Screen screen,
      Meter meter,
      boolean emulated,
      Channel services,
      CheckRequest template,
      Progress progress,
      RunOptions options) {
    this.screen = screen;
    this.services = services;
    this.template = template;
    reader = new PatchReader(screen, meter, progress);
    identity = meter.identity().toBuilder().setEmulated(emulated).build();
  }

  /**
   * From any thread. The run ends after the reading that it is taking, with a {@link
   * RunCancelledException} and the previous table back.
   */
  public void cancel() {
    reader.cancel();
  }

  /** Judges the screen as it is now, at the 18 TG18 levels: gray, and for the CSDF six colours. */
  public CheckResponse verify(CalibrationTarget target) {
    rehearse(target);
    return verify(target, UnaryOperator.identity(), List.of());
  }

  /**
   * A GSDF table stays loaded only if the display passes with it. No video LUT can hold the CSDF,
   * so that is verified through link.icc, with the video LUT left linear.
   */
  public Result calibrate(CalibrationSettings settings) {
    CalibrationTarget target = settings.getTarget();
    rehearse(target);
    VideoLut previous = screen.table();
    boolean passed = false;
    try {
      screen.load(VideoLut.IDENTITY);
      ReadingsInput bare =
          input(
              "run before calibration",
              reader.read("Measuring", patches(target), UnaryOperator.identity()),
              List.of());
      CheckResponse before = check(template.toBuilder(), target, bare);
      BuildCalibrationResponse calibration =
          ProfileGrpc.newBlockingStub(services)
              .buildCalibration(
                  BuildCalibrationRequest.newBuilder()
                      .setInput(bare)
                      .setSettings(settings)
                      .addAllReportFormats(template.getReportFormatsList())
                      .build());
      CheckResponse after;
      if (isCsdf(target)) {
        after =
            verify(
                target,
                link(calibration),
                List.of(
                    "The patches went through link.icc. Images follow the CSDF only in software that applies it, or the profile pair, with the video LUT linear."));
      } else {
        screen.load(
            new VideoLut(
                calibration.getTableList().stream()
                    .map(drive -> new Rgb(drive.getRed(), drive.getGreen(), drive.getBlue()))
                    .toList()));
        after = verify(target, UnaryOperator.identity(), List.of());
      }
      passed = after.getVerdict() == Verdict.PASS;
      if (passed) {
        screen.keep(calibration);
      }
      return new Result(before, calibration, after);
    } finally {
      if (!passed) {
        screen.restore(previous);
      }
    }
  }

  private CheckResponse verify(
      CalibrationTarget target, UnaryOperator<Rgb> transform, List<String> notes) {
    List<Rgb> patches = isCsdf(target) ? ColorSweeps.patches() : grays(15);
    return check(
        template.toBuilder(),
        target,
        input("verification run", reader.read("Verifying", patches, transform), notes));
  }

  /** Finds a mistyped policy, a server that is down or the wrong meter before the run is made. */
  private void rehearse(CalibrationTarget target) {
    List<PatchReading> readings =
        grays(15).stream()
            .map(
                gray ->
                    PatchReading.newBuilder()
                        .setDrive(PatchReader.toMessage(gray))
                        .setLuminance(100 + 100 * gray.green())
                        .build())
            .toList();
    check(
        template.toBuilder().clearReportFormats(), target, input("rehearsal", readings, List.of()));
    if (isCsdf(target) && !reader.readsColor()) {
      throw new BadInputException(
          "The CSDF needs a meter that reads colour, which the "
              + identity.getModel()
              + " does not.");
    }
  }

  /**
   * Every fifth gray, more near black where displays bend most, and the colours that are needed.
   */
  private static List<Rgb> patches(CalibrationTarget target) {
    List<Rgb> patches = new ArrayList<>(grays(5));
    IntStream.of(2, 7, 12, 17).forEach(level -> patches.add(Rgb.gray(level / 255.0)));
    patches.addAll(List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1)));
    if (isCsdf(target)) {
      patches.addAll(ColorSweeps.patches());
      patches.addAll(PatchProposal.of(COLOR_BUDGET));
    }
    return patches;
  }

  private static List<Rgb> grays(int step) {
    return IntStream.rangeClosed(0, 255 / step).mapToObj(i -> Rgb.gray(i * step / 255.0)).toList();
  }

  private static boolean isCsdf(CalibrationTarget target) {
    return target == CalibrationTarget.CALIBRATION_TARGET_CSDF;
  }

  private static UnaryOperator<Rgb> link(BuildCalibrationResponse calibration) {
    OutputFile file =
        calibration.getFilesList().stream()
            .filter(each -> each.getName().equals("link.icc"))
            .findFirst()
            .orElseThrow();
    Pipeline link = IccProfile.read(file.getContent().toByteArray(), file.getName()).link();
    return pixel -> {
      double[] drive = link.apply(pixel.toArray());
      return Rgb.clamped(drive[0], drive[1], drive[2]);
    };
  }

  private ReadingsInput input(String source, List<PatchReading> readings, List<String> notes) {
    return template.getInput().toBuilder()
        .setMeasurements(
            MeasurementSet.newBuilder()
                .setSource(source)
                .setMeter(identity)
                .addAllNotes(screen.notes())
                .addAllNotes(notes)
                .addAllReadings(readings))
        .build();
  }

  private CheckResponse check(
      CheckRequest.Builder request, CalibrationTarget target, ReadingsInput input) {
    return ComplianceGrpc.newBlockingStub(services)
        .check(request.setTarget(target).setInput(input).build());
  }
}
