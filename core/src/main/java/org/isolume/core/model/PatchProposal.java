package org.isolume.core.model;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Rgb;

/** Chooses the 8-bit patches that tell a {@link DisplayModel} most, within a budget. */
public final class PatchProposal {
  private static final int MIN_BUDGET = 21;
  private static final int MAX_BUDGET = 10_000;
  private static final int[] SWEEPS = {4, 3, 2, 5, 1, 6};

  /** Below this level a colour is mostly the meter's dark noise. */
  private static final int SWEEP_FOOT = 8;

  /** Finer sweeps than this gain less than mixed colours do. */
  private static final int SWEEP_TURNS = 64;

  /** Multiples of it fill 0 to 1 evenly, wherever they stop. */
  private static final double GOLDEN = 0.6180339887;

  /** The share of a ramp's places that lie in its darker half. */
  private static final double DARK_HALF = 0.52;

  /** How far a patch is moved, at most, to a level at which no ramp was read yet. */
  private static final int SHIFT = 2;

  private PatchProposal() {}

  /**
   * The 18 TG18 grays and the primaries come first, then the darkest grays and the secondaries. Of
   * every 13 that are left, 4 go to finer grays and 6 to the sweeps from black, on which a
   * calibration is judged by small differences. One of those grays is in the darker half, where the
   * GSDF takes few levels a step. The rest, and all that a large budget leaves over, is spread
   * evenly through the cube. The kinds take turns, so that drift does not bend a ramp.
   */
  public static List<Rgb> of(int budget) {
    requireBudget(budget);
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
    // On a display with a straight toe, the first steps of the GSDF lie among these.
    patches.addAll(List.of(patch(7, 1), patch(7, 3)));
    // These show a display that clips near white.
    patches.addAll(List.of(patch(7, 250), patch(7, 245), patch(7, 235)));
    int mixtures = 0;
    for (int turn = 0; patches.size() < budget; turn++) {
      if (turn < SWEEP_TURNS) {
        for (int i = 0; i < SWEEPS.length; i++) {
          addNear(patches, SWEEPS[i], SWEEP_FOOT, turn * GOLDEN + (double) i / SWEEPS.length);
        }
      }
      addNear(patches, 7, 1, DARK_HALF * (turn * GOLDEN % 1));
      for (int i = 0; i < 3; i++) {
        addNear(patches, 7, 1, (3 * turn + i) * GOLDEN + 0.05);
        // A Halton sequence, stretched a little so that some of it lies on the cube's faces.
        mixtures++;
        patches.add(Rgb.ofLevels(level(mixtures, 2), level(mixtures, 3), level(mixtures, 5), 8));
      }
    }
    return patches.stream().limit(budget).toList();
  }

  static void requireBudget(int budget) {
    if (budget < MIN_BUDGET || budget > MAX_BUDGET) {
      throw new BadInputException(
          "A budget is from " + MIN_BUDGET + " to " + MAX_BUDGET + " patches, not " + budget + ".");
    }
  }

  private static void ramp(Set<Rgb> patches, int channels, int steps) {
    for (int step = 0; step <= steps; step++) {
      patches.add(patch(channels, Math.round(255f * step / steps)));
    }
  }

  /**
   * Adds the free level nearest to a place on a ramp, if there is one. Levels lie closer at both
   * ends, where a curve bends most and has neighbours on one side only.
   *
   * @param place only its fraction counts
   */
  private static void addNear(Set<Rgb> patches, int channels, int lowest, double place) {
    double share = place % 1;
    double position = 0.55 * share + share * share * (1.4 - 0.95 * share);
    int wanted = (int) Math.round(lowest + (255 - lowest) * position);
    for (int tried = 0; tried <= 2 * SHIFT && channels != 7; tried++) {
      int level = wanted + outwards(tried);
      if (level >= lowest
          && level <= 255
          && IntStream.rangeClosed(1, 7).noneMatch(ramp -> patches.contains(patch(ramp, level)))) {
        patches.add(patch(channels, level));
        return;
      }
    }
    for (int tried = 0; tried < 510; tried++) {
      int level = wanted + outwards(tried);
      if (level >= lowest && level <= 255 && patches.add(patch(channels, level))) {
        return;
      }
    }
  }

  /** 0, 1, -1, 2, -2 and so on. */
  private static int outwards(int tried) {
    return tried % 2 == 0 ? -tried / 2 : (tried + 1) / 2;
  }

  /** The bits of {@code channels} stand for red, green and blue. */
  private static Rgb patch(int channels, int level) {
    return Rgb.ofLevels(
        level * (channels >> 2), level * ((channels >> 1) & 1), level * (channels & 1), 8);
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
