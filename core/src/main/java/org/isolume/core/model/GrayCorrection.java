package org.isolume.core.model;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.math.MonotoneCurve;
import org.isolume.core.math.Smoother;

/** Brings a model onto the measured grays, where most is asked of it, and fades away from them. */
final class GrayCorrection implements Display {
  private final Display base;
  private final Xyz white;
  private final List<MonotoneCurve> shifts;

  GrayCorrection(Display base, List<Patch> patches, Xyz white) {
    this.base = base;
    this.white = white;
    List<Patch> grays =
        patches.stream()
            .filter(patch -> patch.drive().isGray())
            .sorted(Comparator.comparingDouble(patch -> patch.drive().green()))
            .toList();
    double[] levels = grays.stream().mapToDouble(patch -> patch.drive().green()).toArray();
    List<double[]> left =
        grays.stream()
            .map(patch -> LabShift.between(base.show(patch.drive()), patch.light(), white))
            .toList();
    shifts =
        IntStream.range(0, 3)
            .mapToObj(
                axis -> {
                  double[] smooth =
                      Smoother.smooth(
                          levels, left.stream().mapToDouble(shift -> shift[axis]).toArray());
                  // What smoothing moved black by is taken back over the darkest levels.
                  double atBlack = smooth[0];
                  return new MonotoneCurve(
                      levels,
                      IntStream.range(0, levels.length)
                          .mapToDouble(i -> smooth[i] - atBlack * Math.exp(-levels[i] / 0.05))
                          .toArray());
                })
            .toList();
  }

  @Override
  public Xyz show(Rgb drive) {
    double level = (drive.red() + drive.green() + drive.blue()) / 3;
    double red = drive.red() - level;
    double green = drive.green() - level;
    double blue = drive.blue() - level;
    double reach = 0.01 + 0.25 * level;
    double weight = Math.exp(-(red * red + green * green + blue * blue) / (reach * reach));
    double[] shift = {
      weight * shifts.get(0).at(level),
      weight * shifts.get(1).at(level),
      weight * shifts.get(2).at(level)
    };
    return LabShift.apply(base.show(drive), shift, white);
  }
}
