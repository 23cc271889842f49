package org.isolume.core.meter;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.isolume.core.qa.Uniformity;
import org.jspecify.annotations.Nullable;

/**
 * Where a screen's true uniformity lies, given what a meter read.
 *
 * @param addedLuminance the room light that was added to the readings, in cd/m²
 */
public record UniformityIntervals(Uniformity uniformity, double addedLuminance, Uncertainty meter) {
  public Interval luminancePercent(Uniformity.Formula formula) {
    double[] raw =
        uniformity.fields().stream()
            .flatMap(field -> field.spots().values().stream())
            .mapToDouble(spot -> Math.max(0, spot.seenLuminance() - addedLuminance))
            .toArray();
    return Propagation.ofLargest(raw, meter, moved -> percents(moved, formula)).notBelowZero();
  }

  /** Null where nothing is known. */
  public @Nullable Interval color() {
    Double distance = uniformity.colorDistance();
    int spots = uniformity.fields().get(0).spots().size();
    return distance == null
        ? null
        : Propagation.betweenColors(distance, spots * (spots - 1) / 2, meter);
  }

  private double[] percents(double[] raw, Uniformity.Formula formula) {
    DoubleStream.Builder all = DoubleStream.builder();
    int from = 0;
    for (Uniformity.Field field : uniformity.fields()) {
      int to = from + field.spots().size();
      formula
          .percents(
              Arrays.stream(raw, from, to)
                  .map(each -> Math.max(0, each + addedLuminance))
                  .toArray())
          .forEach(all);
      from = to;
    }
    return all.build().toArray();
  }
}
