package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.color.Rgb;
import org.isolume.core.math.Smoother;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.SeenReading;

/** Readings of the steps between 8-bit grays, in which some channels are one level up. */
final class SubPixelReadings {
  /** The order in which the steps rise: bit 0 raises red, bit 1 green and bit 2 blue. */
  private static final int[] RAISED = {0, 4, 1, 5, 2, 6, 3};

  private record Step(SeenReading reading, int level, int raised) {}

  private final List<Step> steps = new ArrayList<>();
  private final ToneCurve gray;

  SubPixelReadings(Measurements measurements, ToneCurve gray) {
    this.gray = gray;
    Map<Rgb, SeenReading> byDrive = new HashMap<>();
    measurements.seen().forEach(reading -> byDrive.put(reading.drive(), reading));
    for (int level = 0; level < 256; level++) {
      for (int raised : level < 255 ? RAISED : new int[] {0}) {
        SeenReading reading =
            byDrive.get(
                Rgb.ofLevels(
                    level + (raised & 1), level + ((raised >> 1) & 1), level + (raised >> 2), 8));
        if (reading != null) {
          steps.add(new Step(reading, level, raised));
        }
      }
    }
  }

  /** True for pacsDisplay's 766 and 1,786 readings, even with a few left out. */
  boolean coverEveryLevel() {
    return steps.size() > 700;
  }

  /**
   * How much of a gray step each channel gives, from the steps that raise it alone or with others.
   */
  double[] channelWeights() {
    double[] rise = new double[8];
    double[] whole = new double[8];
    for (Step step : steps) {
      double base = gray.at(step.level / 255.0);
      rise[step.raised] += step.reading.seenLuminance() - base;
      whole[step.raised] += gray.at((step.level + 1) / 255.0) - base;
    }
    double blue = whole[4] > 0 ? rise[4] / whole[4] : 0.07;
    double red =
        whole[1] > 0 ? rise[1] / whole[1] : whole[5] > 0 ? rise[5] / whole[5] - blue : 0.21;
    return new double[] {Math.max(red, 0.01), Math.max(1 - red - blue, 0.01), Math.max(blue, 0.01)};
  }

  /** Each step's luminance, with as much of its irregularity as its neighbours confirm. */
  Map<Rgb, Double> denoised(double[] shares, List<String> notes) {
    double[] readings = steps.stream().mapToDouble(step -> step.reading.seenLuminance()).toArray();
    double[] fitted = steps.stream().mapToDouble(step -> expected(step, shares)).toArray();
    double[] residuals = ToneCurve.residuals(readings, fitted);
    for (int i = 0; i < readings.length; i++) {
      if (Math.abs(residuals[i]) > 0.2) {
        if (steps.get(i).raised != 0) {
          notes.add(
              "The reading in row "
                  + steps.get(i).reading.row()
                  + " contradicts its neighbours and was left out. Measure it again.");
        }
        readings[i] = fitted[i];
        residuals[i] = 0;
      }
    }
    int count = readings.length;
    double agreement =
        Smoother.correlation(
            Arrays.copyOf(residuals, count - 1), Arrays.copyOfRange(residuals, 1, count));
    double kept = GrayFit.keptShare(agreement, count);
    Map<Rgb, Double> luminances = new HashMap<>();
    for (int i = 0; i < count; i++) {
      luminances.put(steps.get(i).reading.drive(), fitted[i] + kept * (readings[i] - fitted[i]));
    }
    return luminances;
  }

  private double expected(Step step, double[] shares) {
    double share = 0;
    for (int channel = 0; channel < 3; channel++) {
      share += ((step.raised >> channel) & 1) * shares[channel];
    }
    return (1 - share) * gray.at(step.level / 255.0) + share * gray.at((step.level + 1) / 255.0);
  }
}
