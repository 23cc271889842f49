package org.isolume.core.meter;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.isolume.core.qa.GrayTracking;
import org.jspecify.annotations.Nullable;

/**
 * How a meter's colours differ from a reference's on the grays whose colour is judged.
 *
 * @param bias the lasting difference, in u′ and in v′
 * @param scatter the standard deviation about it
 */
record ColorAgreement(double bias, double scatter) {
  /**
   * Null unless both read at least three such grays in colour. Every reading of the meter counts.
   */
  static @Nullable ColorAgreement of(Measurements meter, Measurements reference) {
    Map<Rgb, Chromaticity> truth = new HashMap<>();
    judged(reference).forEach(each -> truth.put(each.drive().rounded(8), each.chromaticity()));
    List<double[]> differences = new ArrayList<>();
    for (Reading reading : judged(meter)) {
      Chromaticity own = reading.chromaticity();
      Chromaticity other = truth.get(reading.drive().rounded(8));
      if (own != null && other != null) {
        differences.add(new double[] {own.u() - other.u(), own.v() - other.v()});
      }
    }
    int count = differences.size();
    if (count < 3) {
      return null;
    }
    double u = differences.stream().mapToDouble(each -> each[0]).sum() / count;
    double v = differences.stream().mapToDouble(each -> each[1]).sum() / count;
    double squares =
        differences.stream()
            .mapToDouble(each -> Math.pow(Math.hypot(each[0] - u, each[1] - v), 2))
            .sum();
    return new ColorAgreement(
        Math.hypot(u, v) / Math.sqrt(2), Math.sqrt(squares / (2 * (count - 1))));
  }

  private static List<Reading> judged(Measurements measurements) {
    return measurements.readings().stream()
        .filter(each -> each.drive().isGray() && each.luminance() >= GrayTracking.DARKEST_JUDGED)
        .toList();
  }
}
