package org.isolume.core.meter;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;
import org.jspecify.annotations.Nullable;

/** Where the worst step of the six colour sweeps truly lies, in percent. */
final class SweepInterval {
  private final Measurements conditions;
  private final List<Reading> readings;
  private final double[] steps;

  private SweepInterval(Measurements conditions, List<Reading> readings, double[] steps) {
    this.conditions = conditions;
    this.readings = readings;
    this.steps = steps;
  }

  static @Nullable Interval of(Measurements measurements, Uncertainty meter) {
    Map<Rgb, Reading> needed = new LinkedHashMap<>();
    Set<Rgb> patches =
        new HashSet<>(ColorSweeps.patches().stream().map(patch -> patch.rounded(8)).toList());
    measurements.readings().stream()
        .filter(reading -> patches.contains(reading.drive().rounded(8)))
        .forEach(reading -> needed.putIfAbsent(reading.drive(), reading));
    ColorSweeps whole = ColorSweeps.measured(measurements);
    return whole == null
        ? null
        : new SweepInterval(measurements, List.copyOf(needed.values()), percents(whole))
            .under(meter);
  }

  private Interval under(Uncertainty meter) {
    double[] variances =
        Propagation.variances(
            readings.stream().mapToDouble(Reading::luminance).toArray(),
            meter,
            moved -> stepsOf(i -> changed(readings.get(i), Math.max(0, moved[i]), 0, 0)));
    for (int axis = 0; axis < 2; axis++) {
      addColorError(variances, axis, i -> meter.colorBias());
      for (int one = 0; one < readings.size() && meter.colorRepeatability() > 0; one++) {
        int moved = one;
        addColorError(variances, axis, i -> i == moved ? meter.colorRepeatability() : 0);
      }
    }
    return Interval.ofLargest(steps, Arrays.stream(variances).map(Math::sqrt).toArray())
        .notBelowZero();
  }

  private void addColorError(double[] variances, int axis, IntToDoubleFunction error) {
    DoubleFunction<double[]> shifted =
        sign ->
            stepsOf(
                i -> {
                  double shift = sign * error.applyAsDouble(i);
                  return changed(
                      readings.get(i),
                      readings.get(i).luminance(),
                      axis == 0 ? shift : 0,
                      axis == 0 ? 0 : shift);
                });
    double[] up = shifted.apply(1);
    double[] down = shifted.apply(-1);
    Arrays.setAll(variances, k -> variances[k] + Math.pow((up[k] - down[k]) / 2, 2));
  }

  /**
   * An error that moves a level across 5 cd/m² changes which steps are judged, and is not counted.
   */
  private double[] stepsOf(IntFunction<Reading> reading) {
    ColorSweeps sweeps =
        ColorSweeps.measured(
            new Measurements(
                conditions.source(),
                IntStream.range(0, readings.size()).mapToObj(reading).toList(),
                conditions.geometry(),
                conditions.roomLight(),
                List.of(),
                List.of()));
    double[] found = sweeps == null ? steps : percents(sweeps);
    return found.length == steps.length ? found : steps;
  }

  private static double[] percents(ColorSweeps sweeps) {
    return Propagation.eitherWay(
        sweeps.deviations().stream().flatMap(List::stream).mapToDouble(step -> 100 * step.y()));
  }

  private static Reading changed(Reading reading, double luminance, double du, double dv) {
    Chromaticity color = reading.chromaticity();
    // Noise can put a dark reading's colour where no light has it. That is left where it is.
    if (color != null && color.x() > 0 && color.x() + color.y() <= 1 && color.v() + dv > 0) {
      color = Chromaticity.ofUv(color.u() + du, color.v() + dv);
    }
    return new Reading(
        reading.drive(), reading.luminance() == 0 ? 0 : luminance, color, reading.row());
  }
}
