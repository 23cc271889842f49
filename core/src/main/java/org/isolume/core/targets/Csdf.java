package org.isolume.core.targets;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.profile.Samples;

/**
 * The warp that takes a display with GSDF grays to the CSDF (White Paper 44, 3.2.2).
 *
 * <p>A channel changes along nine of the defining lines: four edges, four diagonals and gray. Where
 * it has the value t, they are the nine points at which each other channel is 0, t or 1, so the
 * fill is an interpolation on that 3 × 3 grid. It keeps every face of the cube, and so the whole
 * gamut.
 */
final class Csdf implements UnaryOperator<double[]> {
  private static final int FINE_STEPS = 1020;

  private static final int STEPS = 255;

  /** The coarsest step that is evened out, in 8-bit levels. */
  private static final int COARSE = 15;

  /** Mending a smaller shortfall would cost the fine steps more than the coarse ones gain. */
  private static final double TOLERATED = 0.007;

  /** Makes up for the averaging, which flattens a peak. */
  private static final double GAIN = 1.5;

  /** A line's code has a base-3 digit for each channel: held at 0, moving, or held at 1. */
  private static final int[] PLACES = {9, 3, 1};

  private static final int GRAY = 13;

  /** Limits the weight of the bright edges, which would lift a weak channel past a strong one. */
  private static final double LAG = 0.42;

  private final List<Samples> lines;

  Csdf(Display gsdf) {
    Xyz white = gsdf.show(Rgb.WHITE);
    lines =
        IntStream.range(0, 27)
            .parallel()
            .mapToObj(
                code ->
                    code == GRAY || point(code, 0).equals(point(code, 1))
                        ? Samples.IDENTITY
                        : evenSteps(t -> Lab.of(gsdf.show(point(code, t)), white)))
            .toList();
  }

  @Override
  public double[] apply(double[] pixel) {
    double[] warped = new double[3];
    for (int c = 0; c < 3; c++) {
      double t = pixel[c];
      int first = (c + 1) % 3;
      int second = (c + 2) % 3;
      double across = towardEnd(pixel[first], t);
      double along = towardEnd(pixel[second], t);
      int firstEnd = pixel[first] < t ? -PLACES[first] : PLACES[first];
      int secondEnd = pixel[second] < t ? -PLACES[second] : PLACES[second];
      // Ratios are blended, not levels: the edges rise so steeply from zero that levels would fold.
      warped[c] =
          t == 0
              ? 0
              : t
                  * Math.exp(
                      across * (1 - along) * Math.log(lines.get(GRAY + firstEnd).at(t) / t)
                          + (1 - across) * along * Math.log(lines.get(GRAY + secondEnd).at(t) / t)
                          + across
                              * along
                              * Math.log(lines.get(GRAY + firstEnd + secondEnd).at(t) / t));
    }
    return warped;
  }

  /** From 0 where another channel equals t, to 1 where it is at either end. */
  private static double towardEnd(double other, double t) {
    if (other <= t) {
      return other == t ? 0 : (t - other) / t;
    }
    double share = (other - t) / (1 - t);
    return share * (1 - LAG * (1 - share));
  }

  private static Rgb point(int code, double t) {
    double[] levels = {0, t, 1};
    return new Rgb(levels[code / 9], levels[code / 3 % 3], levels[code % 3]);
  }

  /**
   * CIEDE2000 does not add up: where a line bends, a long step is less than the sum of its parts.
   * Starting from equal arc lengths, each stretch is lengthened by part of what the coarse steps
   * that cover it fall short.
   */
  private static Samples evenSteps(DoubleFunction<Lab> line) {
    List<Lab> fine =
        IntStream.rangeClosed(0, FINE_STEPS)
            .mapToObj(i -> line.apply((double) i / FINE_STEPS))
            .toList();
    Samples length = runningSum(i -> fine.get(i).deltaE2000(fine.get(i + 1)));
    List<Lab> even =
        IntStream.rangeClosed(0, STEPS)
            .mapToObj(i -> line.apply(length.inverse((double) i / STEPS)))
            .toList();
    double[] coarse =
        IntStream.rangeClosed(0, STEPS - COARSE)
            .mapToDouble(i -> even.get(i).deltaE2000(even.get(i + COARSE)))
            .toArray();
    double usual = Arrays.stream(coarse).sorted().skip(coarse.length / 2).findFirst().orElseThrow();
    double[] shortfalls =
        Arrays.stream(coarse)
            .map(size -> size < (1 - TOLERATED) * usual ? 1 - TOLERATED - size / usual : 0)
            .toArray();
    Samples evened =
        runningSum(
            i -> {
              int step = i * STEPS / FINE_STEPS;
              return Math.exp(
                  -GAIN
                      * Arrays.stream(
                              shortfalls,
                              Math.max(0, step - COARSE + 1),
                              Math.min(coarse.length, step + 1))
                          .average()
                          .orElseThrow());
            });
    return Samples.of(FINE_STEPS + 1, t -> length.inverse(evened.inverse(t)));
  }

  private static Samples runningSum(IntToDoubleFunction step) {
    double[] sums = new double[FINE_STEPS + 1];
    for (int i = 0; i < FINE_STEPS; i++) {
      sums[i + 1] = sums[i] + step.applyAsDouble(i);
    }
    return new Samples(sums).normalized();
  }
}
