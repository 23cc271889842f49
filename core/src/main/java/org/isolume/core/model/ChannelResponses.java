package org.isolume.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** The additive part of a display: three primaries with a tone curve each, above its black. */
final class ChannelResponses {
  private static final List<Rgb> CORNERS =
      List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1));

  private final Matrix3 primaries;
  private final List<ToneCurve> tones;

  ChannelResponses(Display display, Matrix3 primaries) {
    this.primaries = primaries;
    Matrix3 toAmounts = primaries.inverse();
    Xyz black = display.show(Rgb.BLACK);
    double[] levels = IntStream.range(0, 256).mapToDouble(i -> i / 255.0).toArray();
    List<double[]> amounts =
        Arrays.stream(levels)
            .mapToObj(level -> toAmounts.apply(display.show(Rgb.gray(level)).minus(black)))
            .map(Xyz::toArray)
            .toList();
    tones =
        IntStream.range(0, 3)
            .mapToObj(
                c ->
                    ToneCurve.through(
                        levels, amounts.stream().mapToDouble(all -> Math.max(0, all[c])).toArray()))
            .toList();
  }

  /** Columns of XYZ, above black. */
  Matrix3 primaries() {
    return primaries;
  }

  /** A channel's share of its primary, from 0 to about 1. */
  double amount(int channel, double level) {
    return tones.get(channel).at(level);
  }

  double levelFor(int channel, double amount) {
    return tones.get(channel).levelFor(amount);
  }

  /**
   * The primaries as measured, and otherwise those that best explain patches that span the cube.
   */
  static Matrix3 primariesOf(List<Patch> patches) {
    Xyz black = Patch.lightAt(Rgb.BLACK, patches);
    List<Xyz> measured =
        CORNERS.stream()
            .flatMap(corner -> patches.stream().filter(patch -> patch.drive().equals(corner)))
            .map(patch -> patch.light().minus(black))
            .toList();
    if (measured.size() == 3) {
      return Matrix3.ofColumns(measured.get(0), measured.get(1), measured.get(2));
    }
    List<Patch> grays =
        patches.stream()
            .filter(patch -> patch.drive().isGray())
            .sorted((a, b) -> Double.compare(a.drive().red(), b.drive().red()))
            .toList();
    double span = Patch.lightAt(Rgb.WHITE, patches).y() - black.y();
    ToneCurve tone =
        ToneCurve.through(
            grays.stream().mapToDouble(gray -> gray.drive().red()).toArray(),
            grays.stream().mapToDouble(gray -> (gray.light().y() - black.y()) / span).toArray());
    double[] products = new double[9];
    double[] squares = new double[9];
    for (Patch patch : patches) {
      double[] amounts = Arrays.stream(patch.drive().toArray()).map(tone::at).toArray();
      double[] light = patch.light().minus(black).toArray();
      for (int cell = 0; cell < 9; cell++) {
        products[cell] += light[cell / 3] * amounts[cell % 3];
        squares[cell] += amounts[cell / 3] * amounts[cell % 3] + (cell % 4 == 0 ? 1e-9 : 0);
      }
    }
    return new Matrix3(products).times(new Matrix3(squares).inverse());
  }
}
