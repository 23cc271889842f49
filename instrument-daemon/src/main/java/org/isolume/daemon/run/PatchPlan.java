package org.isolume.daemon.run;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.AccuracyPatch;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.model.PatchProposal;
import org.isolume.v1.CalibrationTarget;

/** The patch lists of a run. White is left out of each, since a series begins with it. */
final class PatchPlan {
  private static final int COLOR_BUDGET = 200;

  /** Displays bend most near black, and one level is worth most there. */
  private static final int[] DARK_LEVELS = {2, 4, 7, 11, 21};

  /** Between the last TG18 levels, where a display may clip unseen. */
  private static final int[] BRIGHT_LEVELS = {245, 250};

  private PatchPlan() {}

  /** What a verdict needs: the 18 TG18 grays, the CSDF's sweeps, the patches of colour accuracy. */
  static List<Rgb> toVerify(boolean csdf, boolean accuracy) {
    return withoutWhite(
        Stream.concat(
            csdf ? ColorSweeps.patches().stream() : grays(15),
            accuracy ? AccuracyPatch.ALL.stream().map(AccuracyPatch::pixel) : Stream.empty()));
  }

  /**
   * Enough for a first GSDF table, which the closed loop then refines; for colour, all at once.
   *
   * @param judged the patches that the verdict on the bare display needs
   * @param typed whether a person types each reading, and so is spared the levels near white
   */
  static List<Rgb> toCalibrate(
      CalibrationTarget target, List<Rgb> judged, boolean thorough, boolean typed) {
    boolean inColor =
        target == CalibrationTarget.CALIBRATION_TARGET_CSDF
            || target == CalibrationTarget.CALIBRATION_TARGET_SRGB;
    Stream<Rgb> ends =
        Stream.concat(graysAt(DARK_LEVELS), typed ? Stream.empty() : graysAt(BRIGHT_LEVELS));
    Stream<Rgb> colors =
        Stream.concat(
            judged.stream(), inColor ? PatchProposal.of(COLOR_BUDGET).stream() : Stream.empty());
    // Every third level is 86, and holds the TG18 levels. PS3.14 D.1.1 advises 64 or more.
    Stream<Rgb> more = thorough ? grays(3) : Stream.empty();
    return withoutWhite(
        Stream.of(grays(inColor ? 5 : 15), ends, more, Primaries.DRIVES.stream(), colors)
            .flatMap(each -> each));
  }

  /** Inputs to read through a table: the TG18 grays, and two dark ones that show uneven levels. */
  static List<Rgb> toRefine() {
    return Stream.concat(grays(15).skip(1).limit(16), graysAt(22, 37)).toList();
  }

  /** A few bright inputs between those, which a run can do without. */
  static List<Rgb> toRefineFurther() {
    return graysAt(187, 232, 142).toList();
  }

  private static Stream<Rgb> graysAt(int... levels) {
    return Arrays.stream(levels).mapToObj(level -> Rgb.gray(level / 255.0));
  }

  private static Stream<Rgb> grays(int step) {
    return IntStream.rangeClosed(0, 255 / step).mapToObj(i -> Rgb.gray(i * step / 255.0));
  }

  private static List<Rgb> withoutWhite(Stream<Rgb> patches) {
    return patches.distinct().filter(patch -> !patch.equals(Rgb.WHITE)).toList();
  }
}
