package org.isolume.core.camera;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.camera.CorrectionFit.Pair;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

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

  /** A patch has glare if it is this much too light in L*, and this many times the median error. */
  private static final double GLARE = 5;

  private static final double GLARE_MEDIANS = 3;

  /** In CIEDE2000: with a median error above this after correction, a profile is of no use. */
  private static final double POOR = 6;

  /** Dark skin and light skin are the chart's first patches. */
  private static final int SKIN_PATCHES = 2;

  private static final double SKIN_WEIGHT = 3;

  /** A gray card's samples differ by less than this in u′v′, and by less than this factor. */
  private static final double CARD_TINT = 0.04;

  private static final double CARD_RATIO = 4;

  /**
   * One patch, with its colours in CIELAB under D65.
   *
   * @param leftOut through a correction that was fitted to the other patches only
   * @param fitted through the correction that was fitted to all
   * @param light that falls on it, as a share of the chart's mean. It is taken out of {@code
   *     leftOut} and {@code fitted}
   */
  public record Patch(
      String name,
      PatchSample sample,
      Lab reference,
      Lab photographed,
      Lab leftOut,
      Lab fitted,
      double light) {
    /** A patch in even light. */
    public Patch(
        String name, PatchSample sample, Lab reference, Lab photographed, Lab leftOut, Lab fitted) {
      this(name, sample, reference, photographed, leftOut, fitted, 1);
    }

    private double error() {
      return leftOut.deltaE2000(reference);
    }
  }

  /** With no corners, it looks for the chart. */
  public static Assessment of(Photo photo, Chart chart, List<Point> corners) {
    return of(photo, chart, corners, null, false);
  }

  /**
   * @param flat a gray card in the chart's place, which shows the light on each patch. Without it,
   *     the light's tilt is estimated from the patches
   * @param skin whether the two skin patches count for more in the fit
   */
  public static Assessment of(
      Photo photo, Chart chart, List<Point> corners, @Nullable Photo flat, boolean skin) {
    Placement placement =
        corners.isEmpty()
            ? ChartFinder.find(photo, chart)
            : ChartFinder.fromCorners(photo, chart, corners);
    List<PatchSample> samples =
        IntStream.range(0, Chart.PATCHES)
            .mapToObj(patch -> sample(photo, placement, patch))
            .toList();
    List<double[]> card = flat == null ? List.of() : card(flat, photo, placement);
    List<Pair> usable = pairs(samples, chart, skin);
    if (usable.size() < FEWEST_USABLE) {
      throw new BadInputException(
          Text.format(
              "%d of the 24 patches in %s are overexposed. Take it again with less exposure.",
              Chart.PATCHES - usable.size(), photo.name()));
    }
    CorrectionFit.Result all = CorrectionFit.of(usable, card);
    List<Patch> patches = new ArrayList<>();
    for (int patch = 0; patch < Chart.PATCHES; patch++) {
      double[] rgb = samples.get(patch).rgb().toArray();
      int withheld = patch;
      CorrectionFit.Result others =
          CorrectionFit.of(usable.stream().filter(pair -> pair.patch() != withheld).toList(), card);
      patches.add(
          new Patch(
              Chart.name(patch),
              samples.get(patch),
              Lab.of(chart.colors().get(patch), Chart.WHITE),
              Lab.of(photo.color(rgb), Chart.WHITE),
              Lab.of(others.evenlyLit(patch, rgb), Chart.WHITE),
              Lab.of(all.evenlyLit(patch, rgb), Chart.WHITE),
              all.lights()[patch]));
    }
    DoubleSummaryStatistics lights = Arrays.stream(all.lights()).summaryStatistics();
    return new Assessment(
        List.copyOf(patches),
        placement.corners(),
        all.correction(),
        lights.getMax() - lights.getMin());
  }

  /** Dark skin and light skin. */
  public List<Patch> skinPatches() {
    return patches.subList(0, SKIN_PATCHES);
  }

  /** Why the photograph is too poor to make a profile from. Empty if it will do. */
  public List<String> faults() {
    double median =
        patches.stream().mapToDouble(Patch::error).sorted().toArray()[patches.size() / 2];
    List<String> faults = new ArrayList<>();
    warn(
        faults,
        patch ->
            !patch.sample.blownOut()
                && patch.leftOut.l() - patch.reference.l()
                    > Math.max(GLARE, GLARE_MEDIANS * median),
        "There seems to be glare on %s. Light the chart from the side, and take the photograph again.");
    warn(
        faults,
        patch -> patch.sample.spread() > 2 * SPOTTED,
        "Part of %s is covered, or mirrors a lamp. Take the photograph again.");
    if (median > POOR) {
      faults.add(
          Text.format(
              "The patches are still %.0f CIEDE2000 out after correction, at the median. Look for glare and shadows, and check the reference.",
              median));
    }
    return faults;
  }

  /** A gray card's pixels where the patches are. */
  private static List<double[]> card(Photo flat, Photo photo, Placement placement) {
    if (flat.width() != photo.width() || flat.height() != photo.height()) {
      throw new BadInputException(
          Text.format(
              "%s is %d by %d pixels, and %s is %d by %d. Take both without moving the camera.",
              flat.name(),
              flat.width(),
              flat.height(),
              photo.name(),
              photo.width(),
              photo.height()));
    }
    List<PatchSample> samples =
        IntStream.range(0, Chart.PATCHES)
            .mapToObj(patch -> sample(flat, placement, patch))
            .toList();
    if (samples.stream().anyMatch(PatchSample::clipped)) {
      throw new BadInputException(
          "The card in " + flat.name() + " is clipped. Expose it to a mid gray.");
    }
    List<Xyz> colors = samples.stream().map(each -> flat.color(each.rgb().toArray())).toList();
    for (Xyz one : colors) {
      if (colors.stream()
          .anyMatch(
              other ->
                  one.y() > CARD_RATIO * other.y()
                      || one.chromaticity().distanceTo(other.chromaticity()) > CARD_TINT)) {
        throw new BadInputException(
            flat.name() + " does not show a plain card over the whole place of the chart.");
      }
    }
    return samples.stream().map(each -> each.rgb().toArray()).toList();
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
        patch -> !patch.sample.clipped() && patch.error() > STRAY,
        "The correction cannot explain %s. Look for glare or a shadow, and check the reference.");
    if (unevenness > UNEVEN) {
      warnings.add(
          Text.format(
              "The light is uneven: it changes by about %.0f%% across the chart, and the fit allows for that. The profile does not even out other photographs.",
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
  private static List<Pair> pairs(List<PatchSample> samples, Chart chart, boolean skin) {
    return IntStream.range(0, Chart.PATCHES)
        .filter(patch -> !samples.get(patch).blownOut())
        .mapToObj(
            patch ->
                new Pair(
                    samples.get(patch).rgb().toArray(),
                    chart.colors().get(patch),
                    patch,
                    skin && patch < SKIN_PATCHES ? SKIN_WEIGHT : 1))
        .toList();
  }
}
