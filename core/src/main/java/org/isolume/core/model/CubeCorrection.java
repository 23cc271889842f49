package org.isolume.core.model;

import java.util.List;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** A smooth CIELAB correction over the cube, for crosstalk and primaries that shift with level. */
final class CubeCorrection implements Display {
  private static final int KNOTS = 7;
  private static final int TERMS = Splines.SPAN * Splines.SPAN * Splines.SPAN;
  private static final double[][] PRIOR = prior();

  private final Display base;
  private final Xyz white;
  private final double[][] coefficients;

  CubeCorrection(Display base, List<Patch> patches, Xyz white, double stiffness) {
    this.base = base;
    this.white = white;
    coefficients =
        Regression.solve(
            patches.stream()
                .map(
                    patch ->
                        row(
                            patch.drive(),
                            LabShift.between(base.show(patch.drive()), patch.light(), white)))
                .toList(),
            PRIOR,
            stiffness);
  }

  @Override
  public Xyz show(Rgb drive) {
    double[] shift = new double[3];
    Regression.Row row = row(drive, shift);
    for (int axis = 0; axis < 3; axis++) {
      for (int term = 0; term < TERMS; term++) {
        shift[axis] += row.values()[term] * coefficients[axis][row.columns()[term]];
      }
    }
    return LabShift.apply(base.show(drive), shift, white);
  }

  private static Regression.Row row(Rgb drive, double[] shift) {
    double[][] weights = new double[3][Splines.SPAN];
    int first =
        (Splines.weights(drive.red(), KNOTS, weights[0]) * KNOTS
                    + Splines.weights(drive.green(), KNOTS, weights[1]))
                * KNOTS
            + Splines.weights(drive.blue(), KNOTS, weights[2]);
    // It fades out towards black, which is measured and must stay where it is.
    double sum = drive.red() + drive.green() + drive.blue();
    double fade = sum * sum / (sum * sum + 0.02);
    int[] columns = new int[TERMS];
    double[] values = new double[TERMS];
    for (int term = 0; term < TERMS; term++) {
      columns[term] = first + ((term >> 4) * KNOTS + ((term >> 2) & 3)) * KNOTS + (term & 3);
      values[term] =
          fade * weights[0][term >> 4] * weights[1][(term >> 2) & 3] * weights[2][term & 3];
    }
    return new Regression.Row(columns, values, shift);
  }

  private static double[][] prior() {
    double[][] axis = Splines.prior(KNOTS, 0.6);
    int size = KNOTS * KNOTS * KNOTS;
    double[][] all = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        all[i][j] =
            axis[i / KNOTS / KNOTS][j / KNOTS / KNOTS]
                * axis[i / KNOTS % KNOTS][j / KNOTS % KNOTS]
                * axis[i % KNOTS][j % KNOTS];
      }
    }
    return all;
  }
}
