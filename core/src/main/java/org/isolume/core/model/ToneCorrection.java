package org.isolume.core.model;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** Refines the tone curves on every patch, and not on the ramps alone. */
final class ToneCorrection implements Display {
  private static final int KNOTS = 27;

  /** CIEDE2000 forgives about this much more in a* and b* than in L*. */
  private static final double CHROMA_WEIGHT = 0.5;

  private static final double NUDGE = 1e-5;
  private static final double[][] PRIOR = prior();

  private final ChannelResponses channels;
  private final double[] coefficients;

  ToneCorrection(ChannelResponses channels, List<Patch> patches, Xyz white, double stiffness) {
    this.channels = channels;
    List<Regression.Row> rows = new ArrayList<>();
    patches.forEach(patch -> addRows(patch, white, rows));
    coefficients = Regression.solve(rows, PRIOR, stiffness)[0];
  }

  @Override
  public Xyz show(Rgb drive) {
    double[] levels = drive.toArray();
    double[] change = new double[3];
    double[] weights = new double[Splines.SPAN];
    for (int channel = 0; channel < 3; channel++) {
      int first = channel * KNOTS + Splines.weights(levels[channel], KNOTS, weights);
      for (int k = 0; k < Splines.SPAN; k++) {
        change[channel] += weights[k] * coefficients[first + k] * levels[channel];
      }
    }
    return channels.show(drive).plus(Xyz.of(channels.primaries().apply(change)));
  }

  private void addRows(Patch patch, Xyz white, List<Regression.Row> rows) {
    Xyz light = channels.show(patch.drive());
    double[] at = weighted(light, white);
    double[] wanted = weighted(patch.light(), white);
    double[] levels = patch.drive().toArray();
    int[] columns = new int[3 * Splines.SPAN];
    double[][] values = new double[3][columns.length];
    double[] weights = new double[Splines.SPAN];
    for (int channel = 0; channel < 3; channel++) {
      double[] nudge = new double[3];
      nudge[channel] = NUDGE;
      double[] moved = weighted(light.plus(Xyz.of(channels.primaries().apply(nudge))), white);
      int first = channel * KNOTS + Splines.weights(levels[channel], KNOTS, weights);
      for (int k = 0; k < Splines.SPAN; k++) {
        columns[channel * Splines.SPAN + k] = first + k;
        for (int axis = 0; axis < 3; axis++) {
          values[axis][channel * Splines.SPAN + k] =
              (moved[axis] - at[axis]) / NUDGE * weights[k] * levels[channel];
        }
      }
    }
    for (int axis = 0; axis < 3; axis++) {
      rows.add(new Regression.Row(columns, values[axis], new double[] {wanted[axis] - at[axis]}));
    }
  }

  private static double[] weighted(Xyz light, Xyz white) {
    Lab lab = Lab.of(light, white);
    return new double[] {lab.l(), CHROMA_WEIGHT * lab.a(), CHROMA_WEIGHT * lab.b()};
  }

  private static double[][] prior() {
    double[][] one = Splines.prior(KNOTS, 0.15);
    double[][] all = new double[3 * KNOTS][3 * KNOTS];
    for (int i = 0; i < all.length; i++) {
      System.arraycopy(one[i % KNOTS], 0, all[i], i - i % KNOTS, KNOTS);
    }
    return all;
  }
}
