package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.camera.CorrectionFit.Pair;
import org.isolume.core.color.Lab;

/**
 * A camera's colour error, before and after a correction.
 *
 * @param corners the outer corners of the block of patches, beside A1, A6, D6 and D1
 * @param unevenness how much the light changes across the chart, as a share of that at its centre
 */
public record Assessment(
    List<Patch> patches, List<Point> corners, Correction correction, double unevenness) {
  private static final int SAMPLE_SIDE = 21;
  private static final int SMALLEST_SIDE = 3;
  private static final int FEWEST_USABLE = 12;
  private static final double UNEVEN = 0.1;
  private static final double SPOTTED = 0.05;

  /** In CIEDE2000. No camera is so far out after correction unless something else is wrong. */
  private static final double STRAY = 8;

  /**
   * One patch, with its colours in CIELAB under D65.
   *
   * @param leftOut through a correction that was fitted to the other patches only
   * @param fitted through the correction that was fitted to all
   */
  public record Patch(
      String name, PatchSample sample, Lab reference, Lab photographed, Lab leftOut, Lab fitted) {}

  /** With no corners, it looks for the chart. */
  public static Assessment of(Photo photo, Chart chart, List<Point> corners) {
    Placement placement =
        corners.isEmpty()
            ? ChartFinder.find(photo, chart)
            : ChartFinder.fromCorners(photo, chart, corners);
    List<PatchSample> samples =
        IntStream.range(0, Chart.PATCHES)
            .mapToObj(patch -> sample(photo, placement, patch))
            .toList();
    List<Pair> usable = pairs(samples, chart, -1);
    if (usable.size() < FEWEST_USABLE) {
      throw new BadInputException(
          Text.format(
              "%d of the 24 patches in %s are overexposed. Take it again with less exposure.",
              Chart.PATCHES - usable.size(), photo.name()));
    }
    Correction correction = CorrectionFit.of(usable);
    List<Patch> patches = new ArrayList<>();
    for (int patch = 0; patch < Chart.PATCHES; patch++) {
      double[] rgb = samples.get(patch).rgb().toArray();
      patches.add(
          new Patch(
              Chart.name(patch),
              samples.get(patch),
              Lab.of(chart.colors().get(patch), Chart.WHITE),
              Lab.of(photo.color(rgb), Chart.WHITE),
              Lab.of(CorrectionFit.of(pairs(samples, chart, patch)).apply(rgb), Chart.WHITE),
              Lab.of(correction.apply(rgb), Chart.WHITE)));
    }
    return new Assessment(
        List.copyOf(patches), placement.corners(), correction, CorrectionFit.unevenness(usable));
  }

  /** What makes the figures or the profile less trustworthy. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    warn(
        warnings,
        patch -> patch.sample.blownOut(),
        "A channel is clipped at its top in %s. The correction is fitted without them; take the photograph again with less exposure.");
    warn(
        warnings,
        patch -> patch.sample.crushed(),
        "A channel is clipped at zero in %s: the exposure is too low, or the colour lies outside the file's gamut.");
    warn(
        warnings,
        patch -> patch.sample.spread() > SPOTTED,
        "The pixels differ widely within %s. Look for glare, dirt, noise or a misplaced corner.");
    warn(
        warnings,
        patch -> !patch.sample.clipped() && patch.leftOut.deltaE2000(patch.reference) > STRAY,
        "The correction cannot explain %s. Look for glare or a shadow, and check the reference.");
    if (unevenness > UNEVEN) {
      warnings.add(
          Text.format(
              "The light is uneven: it changes by about %.0f%% across the chart, which adds to every error.",
              100 * unevenness));
    }
    return warnings;
  }

  private void warn(List<String> warnings, Predicate<Patch> test, String format) {
    List<String> names = patches.stream().filter(test).map(Patch::name).toList();
    if (!names.isEmpty()) {
      warnings.add(Text.format(format, String.join(", ", names)));
    }
  }

  private static PatchSample sample(Photo photo, Placement placement, int patch) {
    double room = placement.room(patch);
    if (room < SMALLEST_SIDE) {
      throw new BadInputException(
          "The chart is too small in " + photo.name() + ": a patch has no room for 3 by 3 pixels.");
    }
    return PatchSample.of(photo, placement.centre(patch), (int) Math.min(SAMPLE_SIDE, room));
  }

  /** An overexposed patch says nothing of its colour. */
  private static List<Pair> pairs(List<PatchSample> samples, Chart chart, int without) {
    return IntStream.range(0, Chart.PATCHES)
        .filter(patch -> patch != without && !samples.get(patch).blownOut())
        .mapToObj(
            patch ->
                new Pair(
                    samples.get(patch).rgb().toArray(),
                    chart.colors().get(patch),
                    Placement.place(patch)))
        .toList();
  }
}
