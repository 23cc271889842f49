package org.isolume.core.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** The additive part of a display: its black, and three primaries with a tone curve each. */
final class ChannelResponses implements Display {
  private static final int MIN_RAMP = 9;

  private final Xyz black;
  private final Matrix3 primaries;
  private final List<ToneCurve> tones = new ArrayList<>();

  /** Amounts of a primary are scaled like luminances, which is what a tone curve's fit expects. */
  private final double scale;

  ChannelResponses(List<Patch> patches, Xyz black, Xyz white) {
    this.black = black;
    scale = white.y() - black.y();
    Map<Double, Double> grays = new TreeMap<>();
    patches.stream()
        .filter(patch -> patch.drive().isGray())
        .forEach(patch -> grays.put(patch.drive().green(), patch.light().y() - black.y()));
    ToneCurve gray = curve(grays);
    primaries = primaries(patches, gray);
    Matrix3 toAmounts = primaries.inverse();
    for (int channel = 0; channel < 3; channel++) {
      Map<Double, Double> alone = new TreeMap<>();
      for (Patch patch : patches) {
        double[] drive = patch.drive().toArray();
        if (drive[(channel + 1) % 3] == 0 && drive[(channel + 2) % 3] == 0) {
          alone.put(
              drive[channel],
              scale * toAmounts.apply(patch.light().minus(black).toArray())[channel]);
        }
      }
      tones.add(alone.size() >= MIN_RAMP && alone.containsKey(1.0) ? curve(alone) : gray);
    }
  }

  /** Columns of XYZ, above black. */
  Matrix3 primaries() {
    return primaries;
  }

  /** A channel's share of its primary, from 0 to about 1. */
  double amount(int channel, double level) {
    return amount(tones.get(channel), level);
  }

  double levelFor(int channel, double amount) {
    return tones.get(channel).levelFor(tones.get(channel).at(0) + amount * scale);
  }

  @Override
  public Xyz show(Rgb drive) {
    return black.plus(
        Xyz.of(
            primaries.apply(
                amount(0, drive.red()), amount(1, drive.green()), amount(2, drive.blue()))));
  }

  private double amount(ToneCurve tone, double level) {
    return (tone.at(level) - tone.at(0)) / scale;
  }

  private ToneCurve curve(Map<Double, Double> amounts) {
    return ToneCurve.fit(
        amounts.keySet().stream().mapToDouble(level -> level).toArray(),
        amounts.values().stream().mapToDouble(amount -> Math.max(0, amount + black.y())).toArray());
  }

  /** As measured, and otherwise those that explain all the patches best. */
  private Matrix3 primaries(List<Patch> patches, ToneCurve gray) {
    List<Rgb> corners = List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1));
    List<Xyz> measured =
        corners.stream()
            .flatMap(corner -> patches.stream().filter(patch -> patch.drive().equals(corner)))
            .map(patch -> patch.light().minus(black))
            .toList();
    if (measured.size() == 3) {
      return Matrix3.ofColumns(measured.get(0), measured.get(1), measured.get(2));
    }
    List<Regression.Row> rows =
        patches.stream()
            .map(
                patch ->
                    new Regression.Row(
                        new int[] {0, 1, 2},
                        new double[] {
                          amount(gray, patch.drive().red()),
                          amount(gray, patch.drive().green()),
                          amount(gray, patch.drive().blue())
                        },
                        patch.light().minus(black).toArray()))
            .toList();
    double[][] m = Regression.solve(rows, new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, 1e-9);
    return new Matrix3(
        m[0][0], m[0][1], m[0][2], m[1][0], m[1][1], m[1][2], m[2][0], m[2][1], m[2][2]);
  }
}
