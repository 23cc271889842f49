package org.isolume.core.meter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Carries a meter's uncertainty into what is worked out from its readings, to first order (GUM,
 * 5.1.2). Its scale, linearity and zero move all readings together, and its noise each alone.
 */
final class Propagation {
  private Propagation() {}

  /**
   * @param raw luminances as the meter gave them
   * @param quantities from such luminances, the values of which the result is the largest
   */
  static Interval ofLargest(double[] raw, Uncertainty meter, UnaryOperator<double[]> quantities) {
    double[] values = quantities.apply(raw);
    return Interval.ofLargest(
        values, Arrays.stream(variances(raw, meter, quantities)).map(Math::sqrt).toArray());
  }

  static double[] variances(double[] raw, Uncertainty meter, UnaryOperator<double[]> quantities) {
    List<IntToDoubleFunction> errors = new ArrayList<>();
    errors.add(i -> meter.scale() * raw[i]);
    errors.add(
        i ->
            raw[i] == 0
                ? 0
                : meter.linearity() * Math.log10(raw[i] / LuminanceCorrection.PIVOT) * raw[i]);
    errors.add(i -> meter.zero());
    IntStream.range(0, raw.length)
        .forEach(one -> errors.add(i -> i == one ? meter.noiseAt(raw[i]) : 0));
    double[] variances = new double[quantities.apply(raw).length];
    for (IntToDoubleFunction error : errors) {
      double[] up = quantities.apply(moved(raw, error, 1));
      double[] down = quantities.apply(moved(raw, error, -1));
      for (int k = 0; k < variances.length; k++) {
        variances[k] += Math.pow((up[k] - down[k]) / 2, 2);
      }
    }
    return variances;
  }

  /** The largest distance among some pairs of colours. A bias moves both of a pair alike. */
  static @Nullable Interval betweenColors(double distance, int pairs, Uncertainty meter) {
    return meter.colorRepeatability() == 0
        ? null
        : Interval.ofLargestDistance(distance, pairs, Math.sqrt(2) * meter.colorRepeatability());
  }

  /** Each value and its negative, of which the largest is the largest size. */
  static double[] eitherWay(DoubleStream values) {
    return values.flatMap(value -> DoubleStream.of(value, -value)).toArray();
  }

  private static double[] moved(double[] raw, IntToDoubleFunction error, int sign) {
    return IntStream.range(0, raw.length)
        .mapToDouble(i -> raw[i] + sign * error.applyAsDouble(i))
        .toArray();
  }
}
