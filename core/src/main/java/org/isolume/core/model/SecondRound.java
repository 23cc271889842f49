package org.isolume.core.model;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;

/**
 * Chooses a short second round of patches, at the drives that a calibration uses. A fit cannot know
 * single levels that were not read, and these are the ones on which the calibration is judged.
 */
public final class SecondRound {
  private static final int TG18_STEPS = 17;

  /** These tie the round to the first one's black and white, and show a display that clips. */
  private static final List<Integer> ENDS = List.of(0, 255, 249, 243, 252, 246);

  private SecondRound() {}

  /**
   * Black and some grays near white come first, then the whole 8-bit levels on both sides of each
   * of the 18 grays, the sweeps' 18 levels, and the same grays again, which halves the variance of
   * their noise. What a larger budget leaves goes to the grays at 52 levels.
   *
   * @param calibration from pixel to drive
   * @param colors whether the calibration aims at colours as well as grays
   * @param budget the most patches; 0 for all but the grays at 52 levels
   */
  public static List<Rgb> of(UnaryOperator<Rgb> calibration, boolean colors, int budget) {
    List<Rgb> grays = grays(calibration, TG18_STEPS);
    List<Rgb> patches = new ArrayList<>();
    ENDS.stream()
        .map(level -> Rgb.ofLevels(level, level, level, 8))
        .filter(gray -> !grays.contains(gray))
        .forEach(patches::add);
    patches.addAll(grays);
    for (int step = 1; colors && step <= TG18_STEPS; step++) {
      for (ColorSweeps.Sweep sweep : ColorSweeps.Sweep.values()) {
        patches.add(calibration.apply(sweep.at((double) step / TG18_STEPS)).rounded(8));
      }
    }
    IntStream.range(0, grays.size()).forEach(i -> patches.add(grays.get(grays.size() - 1 - i)));
    if (budget == 0) {
      return List.copyOf(patches);
    }
    PatchProposal.requireBudget(budget);
    grays(calibration, 51).stream().filter(gray -> !grays.contains(gray)).forEach(patches::add);
    return patches.stream().limit(budget).toList();
  }

  /** In an order that jumps about, so that drift does not bend the ramp. */
  private static List<Rgb> grays(UnaryOperator<Rgb> calibration, int steps) {
    Set<Rgb> grays = new LinkedHashSet<>();
    for (int i = 0; i <= steps; i++) {
      double[] drive =
          calibration.apply(Rgb.gray((double) (7 * i % (steps + 1)) / steps)).toArray();
      grays.add(whole(drive, 0.1));
      grays.add(whole(drive, 0.9));
    }
    return List.copyOf(grays);
  }

  private static Rgb whole(double[] drive, double lift) {
    return Rgb.ofLevels(
        (int) (255 * drive[0] + lift),
        (int) (255 * drive[1] + lift),
        (int) (255 * drive[2] + lift),
        8);
  }
}
