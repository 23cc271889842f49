package org.isolume.core.model;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;

/** Chooses the 8-bit patches that tell a {@link DisplayModel} most, within a budget. */
public final class PatchProposal {
  private static final int MIN_BUDGET = 21;
  private static final int MAX_BUDGET = 10_000;

  private PatchProposal() {}

  /**
   * The 18 TG18 grays and the primaries come first, then the darkest grays and the secondaries.
   * What is left goes to finer grays, to the channel ramps, and to colours spread evenly through
   * the cube.
   */
  public static List<Rgb> of(int budget) {
    if (budget < MIN_BUDGET || budget > MAX_BUDGET) {
      throw new BadInputException(
          "A budget is from " + MIN_BUDGET + " to " + MAX_BUDGET + " patches, not " + budget + ".");
    }
    Set<Rgb> patches = new LinkedHashSet<>();
    ramp(patches, 7, 17);
    for (int channels : new int[] {4, 2, 1}) {
      ramp(patches, channels, 1);
    }
    for (int level : new int[] {5, 10, 2}) {
      patches.add(Rgb.ofLevels(level, level, level, 8));
    }
    for (int channels : new int[] {3, 5, 6}) {
      ramp(patches, channels, 1);
    }
    ramp(patches, 7, budget >= 1500 ? 255 : budget >= 150 ? 51 : 17);
    for (int channels : new int[] {4, 2, 1}) {
      ramp(patches, channels, budget >= 800 ? 51 : budget >= 200 ? 17 : budget >= 80 ? 8 : 1);
    }
    // A Halton sequence, stretched a little so that some of it lies on the cube's faces.
    for (int i = 1; patches.size() < budget; i++) {
      patches.add(Rgb.ofLevels(level(i, 2), level(i, 3), level(i, 5), 8));
    }
    return patches.stream().limit(budget).toList();
  }

  /** The bits of {@code channels} stand for red, green and blue. */
  private static void ramp(Set<Rgb> patches, int channels, int steps) {
    for (int step = 0; step <= steps; step++) {
      int level = Math.round(255f * step / steps);
      patches.add(
          Rgb.ofLevels(
              level * (channels >> 2), level * ((channels >> 1) & 1), level * (channels & 1), 8));
    }
  }

  private static int level(int index, int base) {
    double position = 0;
    double digit = 1;
    for (int rest = index; rest > 0; rest /= base) {
      digit /= base;
      position += digit * (rest % base);
    }
    return (int) Math.max(0, Math.min(255, Math.round(255 * (1.16 * position - 0.08))));
  }
}
