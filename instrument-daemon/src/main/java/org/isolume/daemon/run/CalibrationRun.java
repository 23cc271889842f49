package org.isolume.daemon.run;

import io.grpc.Channel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.MeterException;
import org.isolume.daemon.meter.RunCancelledException;
import org.isolume.daemon.store.VideoLuts;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.Metric;
import org.isolume.v1.PatchReading;
import org.isolume.v1.TestStatus;
import org.isolume.v1.Verdict;

/**
 * A calibration or verification run: it measures a screen, builds its table, loads it and verifies
 * it, through the gRPC services.
 *
 * <p>A run executes on its caller's thread; only {@link #cancel} may be called from another. A
 * table is loaded on trial, and the previous one is restored unless the display passes with the new
 * one.
 */
public final class CalibrationRun {
  private static final String MEASURING = "Measuring";
  private static final String REFINING = "Refining";
  private static final String THROUGH_LINK =
      "The patches went through link.icc. Images follow the CSDF only in software that applies it, or the profile pair, with the video LUT linear.";
  private static final String ROUNDING =
      "On some displays 8 bits are too few for the CSDF's limits, however the levels are chosen. Give --bits 10 if the display takes them.";
  private static final String GRAYS_ALONE =
      "The video LUT sets the grays and white, and the colours are the monitor's own. If they fail, choose its sRGB mode.";
  private static final int MAX_ROUNDS = 3;
  private static final int MAX_TYPED_ROUNDS = 2;

  /** For the estimate of the time left: the patches that a meter usually reads a second time. */
  private static final int USUAL_REREADS = 16;

  private final Screen screen;
  private final PatchReader reader;
  private final RunServices services;
  private final RunOptions options;
  private String warmUpNote = "";
  private boolean withBacklight;
  private List<String> backlightNotes = List.of();
  private final List<String> mappingNotes = new ArrayList<>();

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
    this.options = options;
    this.services =
        new RunServices(
            services, template, meter.identity().toBuilder().setEmulated(emulated).build());
    reader = new PatchReader(screen, meter, progress);
  }

  /**
   * Cancels the run, from any thread. It ends after the current reading with a {@link
   * RunCancelledException}, and the previous table is restored.
   */
  public void cancel() {
    reader.cancel();
  }

  /** Lets {@link #calibrate} set the monitor's brightness, to which the user has consented. */
  public CalibrationRun allowBacklight() {
    withBacklight = true;
    return this;
  }

  /**
   * Judges the screen as it is now, on the 18 TG18 grays and the colours that the target or the
   * policy needs.
   */
  public CheckResponse verify(CalibrationTarget target) {
    return verify(target, UnaryOperator.identity(), List.of());
  }

  /** Judges the screen by the CSDF, with the patches sent through a calibration's link.icc. */
  public CheckResponse verifyThrough(byte[] linkIcc) {
    return verify(
        CalibrationTarget.CALIBRATION_TARGET_CSDF, DeviceLink.read(linkIcc), List.of(THROUGH_LINK));
  }

  /**
   * Reads these patches as the screen is now, and judges nothing. They come back in their order.
   */
  public MeasurementSet measure(List<Rgb> patches) {
    List<Rgb> inputs =
        Stream.concat(Stream.of(Rgb.BLACK), patches.stream())
            .distinct()
            .filter(each -> !each.equals(Rgb.WHITE))
            .toList();
    MeasurementSet.Builder set =
        readings("measuring run", begin(MEASURING, false, inputs, UnaryOperator.identity()));
    Map<Rgb, PatchReading> byPatch =
        set.getReadingsList().stream()
            .collect(Collectors.toMap(each -> VideoLuts.rgb(each.getDrive()), each -> each));
    set.clearReadings();
    for (Rgb patch : patches) {
      set.addReadings(
          Objects.requireNonNull(byPatch.get(patch)).toBuilder()
              .setRow(set.getReadingsCount() + 1));
    }
    return services.withConditions(set);
  }

  /**
   * Calibrates the display. A GSDF table stays loaded only if the display passes with it. No video
   * LUT can hold the CSDF, so that is verified through link.icc, with the video LUT left linear.
   * Without a target, a policy on colour accuracy means sRGB.
   */
  public Result calibrate(CalibrationSettings asked) {
    VerificationPasses verification = verification(asked.getTarget());
    CalibrationSettings settings =
        asked.getTarget() == CalibrationTarget.CALIBRATION_TARGET_UNSPECIFIED
                && verification.wantsSrgbGrays()
            ? asked.toBuilder().setTarget(CalibrationTarget.CALIBRATION_TARGET_SRGB).build()
            : asked;
    CalibrationTarget target = settings.getTarget();
    VideoLut previous = screen.table();
    mappingNotes.clear();
    boolean kept = false;
    try {
      screen.load(VideoLut.IDENTITY);
      if (withBacklight) {
        setBacklight(settings);
      }
      List<Rgb> plan =
          PatchPlan.toCalibrate(
              target, verification.patches(), options.thorough(), reader.isManual());
      int refining = reader.isManual() ? 0 : PatchPlan.toRefine().size();
      reader.pace().expect(plan.size() + refining + usualPatches(verification));
      Series bare =
          begin(
              MEASURING,
              verification.needsColor(),
              plan,
              UnaryOperator.identity(),
              (series, patches) -> series.readForTable(MEASURING, patches));
      bare.returnToWhite(MEASURING);
      CheckResponse before = services.check(target, readings("run before calibration", bare), true);
      Result result =
          isCsdf(target)
              ? throughLink(settings, bare, before, verification)
              : TableEffect.checkedOnFailure(
                  screen, reader, () -> throughVideoLut(settings, bare, before, verification));
      if (result.after().getVerdict() == Verdict.PASS) {
        screen.keep(result.calibration());
        kept = true;
      }
      return result;
    } finally {
      if (!kept) {
        screen.restore(previous);
      }
    }
  }

  private Result throughVideoLut(
      CalibrationSettings settings,
      Series bare,
      CheckResponse before,
      VerificationPasses verification) {
    if (settings.getTarget() == CalibrationTarget.CALIBRATION_TARGET_SRGB) {
      return withSrgbGrays(settings, bare, before, verification);
    }
    return reader.isManual() && !options.thorough()
        ? fromTyped(settings, bare, before, verification)
        : inClosedLoop(settings, bare, before, verification);
  }

  /** The display is let warm up before its backlight is set, and again afterwards. */
  private void setBacklight(CalibrationSettings settings) {
    if (!settings.hasMaxLuminance()) {
      throw new BadInputException("--backlight needs the white to aim at, as --max-luminance.");
    }
    begin(MEASURING, false, List.of(Rgb.BLACK), UnaryOperator.identity());
    backlightNotes =
        List.of(BacklightSearch.toWhite(screen, reader, settings, services.template().getInput()));
    warmUpNote = "";
  }

  private CheckResponse verify(
      CalibrationTarget target, UnaryOperator<Rgb> transform, List<String> notes) {
    VerificationPasses verification = verification(target);
    reader.pace().expect(usualPatches(verification));
    Series series =
        begin(
            VerificationPasses.PHASE, verification.needsColor(), verification.patches(), transform);
    return judge(target, verification.confirm(series, transform), transform, notes);
  }

  /** A video LUT can give sRGB's grays and white. The colours are the monitor's own. */
  private Result withSrgbGrays(
      CalibrationSettings settings,
      Series all,
      CheckResponse before,
      VerificationPasses verification) {
    BuildCalibrationResponse calibration =
        services.calibration(settings, readings("calibration run", all));
    screen.load(new VideoLut(calibration.getTableList().stream().map(VideoLuts::rgb).toList()));
    Series proof = verification.readThrough(UnaryOperator.identity());
    return new Result(
        before,
        calibration,
        judge(settings.getTarget(), proof, UnaryOperator.identity(), List.of(GRAYS_ALONE)));
  }

  /**
   * Loads a table, reads the display through it, and builds a better one from all that was read.
   * The verdict rests on readings of its own, which no table was built from.
   */
  private Result inClosedLoop(
      CalibrationSettings settings,
      Series all,
      CheckResponse before,
      VerificationPasses verification) {
    CalibrationTarget target = settings.getTarget();
    VideoLut table = services.table(settings, readings("calibration run", all));
    for (int round = 1; ; round++) {
      screen.load(table);
      refine(all, UnaryOperator.identity(), table::apply);
      mapLevels(settings, all, round > 1);
      MeasurementSet.Builder readings = readings("calibration run", all);
      table = services.table(settings, readings);
      screen.load(table);
      Series proof = verification.readThrough(table, all);
      if (round == MAX_ROUNDS || reader.isManual() || !missesResponse(failed(target, proof))) {
        String note =
            "The table was refined in a closed loop, "
                + (round == 1 ? "once." : round + " times; the earlier tables failed.");
        CheckResponse after = judge(target, proof, UnaryOperator.identity(), List.of(note));
        return new Result(before, services.calibration(settings, readings), after);
      }
    }
  }

  /**
   * Spares a person the readings that refine a table: the first one is verified at once. If its
   * grays fail, those readings refine it, and the second table gets a verification of its own.
   */
  private Result fromTyped(
      CalibrationSettings settings,
      Series all,
      CheckResponse before,
      VerificationPasses verification) {
    CalibrationTarget target = settings.getTarget();
    for (int round = 1; ; round++) {
      MeasurementSet.Builder readings = readings("calibration run", all);
      VideoLut table = services.table(settings, readings);
      screen.load(table);
      Series proof = verification.readThrough(table, all);
      if (round == MAX_TYPED_ROUNDS || !missesResponse(failed(target, proof))) {
        List<String> notes =
            round == 1
                ? List.of()
                : List.of("The first table failed, and its test was used to refine it.");
        CheckResponse after = judge(target, proof, UnaryOperator.identity(), notes);
        return new Result(before, services.calibration(settings, readings), after);
      }
      all.addThrough(table, proof);
      reader.pace().expect(usualPatches(verification));
    }
  }

  private int usualPatches(VerificationPasses verification) {
    return 1 + verification.patches().size() + (reader.isManual() ? 2 : USUAL_REREADS);
  }

  /** A link takes seconds to build, so the loop is closed only when the first one fails. */
  private Result throughLink(
      CalibrationSettings settings,
      Series all,
      CheckResponse before,
      VerificationPasses verification) {
    CalibrationTarget target = settings.getTarget();
    mapLevels(settings, all, false);
    for (int round = 1; ; round++) {
      BuildCalibrationResponse calibration =
          services.calibration(
              settings.toBuilder().setLinkForBits(true).build(), readings("calibration run", all));
      int bits = calibration.getSettings().getBits();
      DeviceLink link = DeviceLink.of(calibration);
      Series proof = verification.readThrough(link);
      List<Metric> failed = failed(target, proof);
      if (round == MAX_ROUNDS || reader.isManual() || !missesResponse(failed)) {
        List<String> notes = new ArrayList<>(List.of(THROUGH_LINK));
        if (round > 1) {
          notes.add("The link was built " + round + " times; the earlier ones failed.");
        }
        if (bits == 8 && (missesResponse(failed) || failed.contains(Metric.COLOR_STEP_ERROR))) {
          notes.add(ROUNDING);
        }
        return new Result(before, calibration, judge(target, proof, link, notes));
      }
      UnaryOperator<Rgb> drives = gray -> link.apply(gray).rounded(bits);
      refine(all, drives, drives);
    }
  }

  /**
   * Maps single levels, once in a run, if they are uneven or the run is thorough.
   *
   * @param anyway whether a table has already failed without that
   */
  private void mapLevels(CalibrationSettings settings, Series all, boolean anyway) {
    if (!mappingNotes.isEmpty()) {
      return;
    }
    UnevenLevels levels = new UnevenLevels(reader, all);
    // A person who types readings repeats none, so their noise is not known.
    boolean uneven = !reader.isManual() && levels.arePresent();
    if (uneven || anyway || options.thorough()) {
      int count = levels.map(() -> services.table(settings, readings("calibration run", all)));
      mappingNotes.add(
          (uneven ? "The display's single levels are uneven, or the meter is noisy. " : "")
              + (options.thorough() ? "Every third level was read. " : "")
              + "The "
              + count
              + " levels behind the TG18 grays were read one by one"
              + (uneven ? ", so the grays between those are less exact." : "."));
    }
  }

  /**
   * Adds grays that are read through a calibration.
   *
   * @param pixels what is drawn for each
   * @param drives what then reaches the panel
   */
  private void refine(Series all, UnaryOperator<Rgb> pixels, UnaryOperator<Rgb> drives) {
    Function<Rgb, MeasuredPatch> patch =
        gray -> new MeasuredPatch(gray, pixels.apply(gray), drives.apply(gray), null);
    List<MeasuredPatch> grays = PatchPlan.toRefine().stream().map(patch).toList();
    all.read(REFINING, grays, false);
    // The levels that will settle a doubt about unevenness take the place of the further grays.
    boolean probed = !reader.isManual() && new UnevenLevels(reader, all).areInDoubt();
    List<Rgb> further = PatchPlan.toRefineFurther();
    int count =
        ReadingBudget.allows(
            further.size(), reader.readings() + (probed ? UnevenLevels.PROBED_LEVELS : 0));
    if (count > 0) {
      all.readBetween(REFINING, further.stream().limit(count).map(patch).toList(), grays);
    }
    screen.load(VideoLut.IDENTITY);
    all.returnToWhite(REFINING);
  }

  private Series begin(
      String phase, boolean inColor, List<Rgb> inputs, UnaryOperator<Rgb> transform) {
    return begin(phase, inColor, inputs, transform, (series, all) -> series.read(phase, all, true));
  }

  /** White comes first: an LS-100 can drop out of remote mode when its first patch is dark. */
  private Series begin(
      String phase,
      boolean inColor,
      List<Rgb> inputs,
      UnaryOperator<Rgb> transform,
      BiConsumer<Series, List<MeasuredPatch>> reading) {
    MeasuredPatch white = MeasuredPatch.through(transform, Rgb.WHITE);
    reader.read(phase, white, reader.isManual() ? 1 : 3);
    if (inColor && !white.toMessage().hasChromaticity()) {
      throw new BadInputException(
          "A test of colour needs a meter that reads colour, which the "
              + services.meter().getModel()
              + " does not.");
    }
    DisplayWarmUp warmUp =
        DisplayWarmUp.await(
            reader, white, warmUpNote.isEmpty() ? options.warmUpLimit() : Duration.ZERO);
    warmUpNote = warmUpNote.isEmpty() ? warmUp.note() : warmUpNote;
    List<MeasuredPatch> patches =
        inputs.stream().map(input -> MeasuredPatch.through(transform, input)).toList();
    if (!reader.isManual()) {
      MeasuredPatch black = patches.get(inputs.indexOf(Rgb.BLACK));
      reader.learnSettling(phase, black);
      if (black.luminance() > white.luminance() / 2) {
        throw new MeterException(
            "The meter reads "
                + Text.number(white.luminance())
                + " cd/m² on white and "
                + Text.number(black.luminance())
                + " on black, so it does not see the patches. Put it on the middle of the monitor that shows them.");
      }
    }
    Series series = new Series(reader, warmUp.white());
    reading.accept(series, patches);
    return series;
  }

  private VerificationPasses verification(CalibrationTarget target) {
    return new VerificationPasses(
        reader, services.dryRun(target), series -> failed(target, series));
  }

  private List<Metric> failed(CalibrationTarget target, Series proof) {
    return services
        .check(target, readings("verification run", proof), false)
        .getTestsList()
        .stream()
        .filter(test -> test.getStatus() == TestStatus.FAILED)
        .map(test -> test.getLimit().getMetric())
        .toList();
  }

  /** Whether the gray response failed, which is all that another round can improve. */
  private static boolean missesResponse(List<Metric> failed) {
    return failed.contains(Metric.CONTRAST_ERROR) || failed.contains(Metric.JND_STEP_ERROR);
  }

  private CheckResponse judge(
      CalibrationTarget target, Series series, UnaryOperator<Rgb> transform, List<String> notes) {
    List<PatchReading> spots =
        options.uniformityPoints() == 0
            ? List.of()
            : UniformityTour.take(screen, reader, options.uniformityPoints(), transform);
    screen.requireSameSettings();
    CheckResponse reply =
        services.check(
            target,
            readings("verification run", series)
                .addAllUniformity(spots)
                .addAllNotes(notes)
                .addNotes("The whole run took " + reader.readings() + " meter readings."),
            true);
    if (reply.getVerdict() == Verdict.PASS && series.isTooUnsteady()) {
      throw new MeterException(
          "White moved too much during the test for a pass to be trusted. Let the display warm up, turn off its automatic brightness, and measure again.");
    }
    return reply;
  }

  private MeasurementSet.Builder readings(String source, Series series) {
    return MeasurementSet.newBuilder()
        .setSource(source)
        .addAllNotes(screen.notes())
        .addAllNotes(
            services.meter().getCorrectionsList().stream()
                .map(each -> "The readings are corrected by " + each + ".")
                .toList())
        .addNotes(warmUpNote)
        .addAllNotes(backlightNotes)
        .addAllNotes(mappingNotes)
        .addAllNotes(series.notes())
        .addAllNotes(reader.notes())
        .addAllReadings(series.readings());
  }

  private static boolean isCsdf(CalibrationTarget target) {
    return target == CalibrationTarget.CALIBRATION_TARGET_CSDF;
  }
}
