package org.isolume.core.targets;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.profile.Samples;

/** The drives that a calibration's grays are taken from, from the darkest to the brightest. */
final class GrayAxis {
  private final Display display;
  private final List<Samples> path;
  private final Samples luminance;

  private GrayAxis(Display display, List<Samples> path) {
    this.display = display;
    this.path = path;
    luminance = Samples.of(t -> display.show(drive(t)).y()).rising();
  }

  /** R = G = B, in whatever colour the display gives them. */
  static GrayAxis plain(Display display) {
    return new GrayAxis(display, List.of(Samples.IDENTITY, Samples.IDENTITY, Samples.IDENTITY));
  }

  /**
   * Grays of one colour. Black cannot be tinted without lifting it, so the darkest fade to its own.
   */
  static GrayAxis neutral(Display display, DisplayTables tables, Chromaticity color) {
    Xyz black = display.show(Rgb.BLACK);
    Xyz tint = black.minus(color.withLuminance(black.y()));
    double top = brightest(tables, color);
    List<Samples> path =
        Samples.ofChannels(
            t -> {
              double wanted = black.y() + (top - black.y()) * t * t * t;
              return t == 0
                  ? new double[3]
                  : tables
                      .driveFor(color.withLuminance(wanted).plus(tint.times(black.y() / wanted)))
                      .toArray();
            });
    return new GrayAxis(display, path.stream().map(Samples::rising).toList());
  }

  LuminanceGoal.Range range(LuminanceGoal goal, List<String> notes) {
    double end = display.show(drive(1)).y();
    if (end < 0.99 * luminance.at(1)) {
      notes.add(
          "By the fit, the grays peak at "
              + Text.number(luminance.at(1))
              + " cd/m² and fall to "
              + Text.number(end)
              + " at white. The profiles stop at the peak. Turn off automatic brightness and measure again.");
    }
    return goal.within(luminance.at(0), luminance.at(1), notes);
  }

  Xyz lightAt(double wanted) {
    return display.show(driveFor(wanted));
  }

  /** The curves that give these luminances for pixel values from 0 to 1. */
  List<Samples> curves(DoubleUnaryOperator wanted) {
    return Samples.ofChannels(pixel -> driveFor(wanted.applyAsDouble(pixel)).toArray());
  }

  /** The lowest drive that will do, since a display may level off or fall before full drive. */
  private Rgb driveFor(double wanted) {
    return drive(luminance.inverse(Math.min(wanted, Math.nextDown(luminance.at(1)))));
  }

  private Rgb drive(double t) {
    double[] drive = Samples.apply(path, t, t, t);
    return Rgb.clamped(drive[0], drive[1], drive[2]);
  }

  private static double brightest(DisplayTables tables, Chromaticity color) {
    double low = 0;
    double high = tables.white().y();
    for (int i = 0; i < 30; i++) {
      double middle = (low + high) / 2;
      if (Arrays.stream(tables.driveFor(color.withLuminance(middle)).toArray())
          .allMatch(level -> level < 1)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    if (low < 0.1 * tables.white().y()
        || tables.show(tables.driveFor(color.withLuminance(low))).chromaticity().distanceTo(color)
            > 0.002) {
      throw new BadInputException(
          Text.format("The display cannot show a white of x %.4f, y %.4f.", color.x(), color.y()));
    }
    return high;
  }
}
