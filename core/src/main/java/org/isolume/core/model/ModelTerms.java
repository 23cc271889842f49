package org.isolume.core.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The terms of a {@link PanelResponse}, each with one weight, in groups that stand for one physical
 * effect at one scale. How large a group's weights are is estimated from the readings, so an effect
 * that a display does not have costs little accuracy. The terms for gray alone come first.
 */
final class ModelTerms {
  /** A slot for each channel: the logarithm of its light. */
  static final int LOG_AMOUNT = 0;

  /** Nine slots: the share of a channel's light that has the colour of each primary. */
  static final int TINT = 3;

  /** A slot for each primary: an amount of it that is added. */
  static final int ADDED = 12;

  static final int SLOTS = 15;

  /** Features are numbered through the three channels' tone bases, and then the mixture basis. */
  static final int MIXTURE = 3 * ToneBasis.COUNT;

  /**
   * @param typical the standard deviation of its weights on an ordinary LCD
   * @param estimated false where any value is as likely, as for a channel's gain
   */
  record Group(double typical, boolean estimated) {}

  /**
   * Adds its weight times each feature to the slot at the same index.
   *
   * @param scale its weight's standard deviation, relative to its group's
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read in inner loops.
  record Term(int group, double scale, int[] slots, int[] features) {}

  private static final int[] CHANNELS = {0, 1, 2};

  private final List<Group> groups = new ArrayList<>();
  private final List<Term> terms = new ArrayList<>();
  private final MixtureBasis mixtures;

  private ModelTerms(MixtureBasis mixtures) {
    this.mixtures = mixtures;
    group(3, false);
    tone(CHANNELS, ToneBasis.GAIN, 1);
    tone(CHANNELS, ToneBasis.POWER, 1);
    group(0.01, false);
    add(1, CHANNELS, c -> ADDED + c, c -> MIXTURE + MixtureBasis.ONE);
    List<int[]> together = List.of(CHANNELS);
    bands(together, ToneBasis.TOE, 0.05, 3, 6, 10, ToneBasis.TOE_COUNT);
    bands(together, ToneBasis.RIPPLE, 0.02, 3, 6, 10, 15, 22, 32, ToneBasis.RIPPLE_COUNT);
    bands(together, ToneBasis.SHOULDER, 0.0003, 4, 9, ToneBasis.SHOULDER_COUNT);
  }

  /** One tone curve for all three channels, and black. */
  static ModelTerms gray() {
    return new ModelTerms(MixtureBasis.CONSTANT);
  }

  /**
   * @param degree of the polynomials that take up what no physical term explains
   */
  static ModelTerms color(int degree) {
    ModelTerms all = new ModelTerms(new MixtureBasis(degree));
    all.addChannels();
    all.addPrimaryShifts();
    all.addCrosstalk();
    all.addRemainder();
    return all;
  }

  List<Group> groups() {
    return groups;
  }

  List<Term> terms() {
    return terms;
  }

  MixtureBasis mixtures() {
    return mixtures;
  }

  /** The cell's retardation depends on wavelength, so each channel has a curve of its own. */
  private void addChannels() {
    List<int[]> apart = List.of(new int[] {0}, new int[] {1}, new int[] {2});
    group(0.03, false);
    for (int c : CHANNELS) {
      tone(apart.get(c), ToneBasis.GAIN, 1);
      single(0.3, ADDED + c, MixtureBasis.ONE);
      single(0.3, TINT + 3 * c + (c + 1) % 3, MixtureBasis.ONE);
      single(0.3, TINT + 3 * c + (c + 2) % 3, MixtureBasis.ONE);
    }
    group(0.03, true);
    apart.forEach(channel -> tone(channel, ToneBasis.POWER, 1));
    bands(apart, ToneBasis.TOE, 0.01, 3, 7);
    bands(apart, ToneBasis.RIPPLE, 0.005, 3, 6, 10, 15, 21, 28);
    bands(apart, ToneBasis.SHOULDER, 0.0001, 4, 9);
  }

  /** For the same reason a primary's colour changes with its level. */
  private void addPrimaryShifts() {
    double[] typical = {0.003, 0.001, 0.0003, 0.0003, 0.002};
    for (int order = 1; order < MixtureBasis.SHIFT_COUNT; order++) {
      group(typical[order - 1], true);
      for (int c : CHANNELS) {
        single(1, TINT + 3 * c + (c + 1) % 3, MixtureBasis.shift(c, order));
        single(1, TINT + 3 * c + (c + 2) % 3, MixtureBasis.shift(c, order));
      }
    }
  }

  /** A sub-pixel's voltage is pulled by its neighbours', alike for all and then pair by pair. */
  private void addCrosstalk() {
    int displaced = MixtureBasis.VICTIM_COUNT - 1;
    for (List<int[]> sets :
        List.of(
            List.of(IntStream.range(0, 6).toArray()),
            IntStream.range(0, 6).mapToObj(pair -> new int[] {pair}).toList())) {
      for (int order = 0; order < 3; order++) {
        group(0.008 / (1 + 2 * order * order), true);
        for (int victim = 0; victim < displaced; victim++) {
          for (int neighbour = 0; neighbour < MixtureBasis.NEIGHBOUR_COUNT; neighbour++) {
            if (Math.min(2, victim + neighbour) == order) {
              crosstalk(sets, victim, neighbour, victim + neighbour > 2 ? 0.4 : 1);
            }
          }
        }
      }
      group(0.03, true);
      for (int neighbour = 0; neighbour < MixtureBasis.NEIGHBOUR_COUNT; neighbour++) {
        crosstalk(sets, displaced, neighbour, Math.pow(0.4, neighbour));
      }
    }
  }

  private void addRemainder() {
    group(0.001, true);
    for (int channels = 0; channels < MixtureBasis.OVERLAPS; channels++) {
      for (int order = 0; order < MixtureBasis.OVERLAP_COUNT; order++) {
        added(Math.pow(0.6, order), MixtureBasis.overlap(channels, order));
      }
    }
    group(0.002, true);
    for (int order = 0; order < MixtureBasis.GRAYNESS_COUNT; order++) {
      int feature = MIXTURE + MixtureBasis.grayness(order);
      add(Math.pow(0.6, order), CHANNELS, c -> LOG_AMOUNT + c, c -> feature);
    }
    for (int degree = 0; degree <= mixtures.degree(); degree++) {
      if (degree != 1) {
        group(0.001 / (1 + degree), true);
      }
      IntStream.range(MixtureBasis.cube(degree), MixtureBasis.cube(degree + 1))
          .forEach(feature -> added(1, feature));
    }
  }

  /** A group for each band of sines, whose typical size falls with the frequency. */
  private void bands(List<int[]> sets, int first, double longest, int... ends) {
    int from = 0;
    for (int end : ends) {
      group(longest / Math.pow(1 + from / 2.0, 2), true);
      for (int[] channels : sets) {
        for (int k = from; k < end; k++) {
          tone(channels, first + k, (from + 2.0) / (k + 2));
        }
      }
      from = end;
    }
  }

  private void crosstalk(List<int[]> sets, int victim, int neighbour, double scale) {
    for (int[] pairs : sets) {
      add(
          scale,
          pairs,
          pair -> LOG_AMOUNT + pair / 2,
          pair -> MIXTURE + MixtureBasis.crosstalk(pair / 2, pair % 2, victim, neighbour));
    }
  }

  private void added(double scale, int feature) {
    for (int c : CHANNELS) {
      single(scale, ADDED + c, feature);
    }
  }

  private void tone(int[] channels, int function, double scale) {
    add(scale, channels, c -> LOG_AMOUNT + c, c -> c * ToneBasis.COUNT + function);
  }

  private void single(double scale, int slot, int mixtureFeature) {
    add(scale, new int[1], any -> slot, any -> MIXTURE + mixtureFeature);
  }

  private void group(double typical, boolean estimated) {
    groups.add(new Group(typical, estimated));
  }

  private void add(double scale, int[] parts, IntUnaryOperator slot, IntUnaryOperator feature) {
    terms.add(
        new Term(
            groups.size() - 1,
            scale,
            IntStream.of(parts).map(slot).toArray(),
            IntStream.of(parts).map(feature).toArray()));
  }
}
