package org.isolume.core.model;

import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** Searches for the drive at which a model gives one light. */
final class Inverse {
  private static final double EXACT = 1e-11;
  private static final double NUDGE = 1e-6;

  private final Display model;
  private final ChannelResponses channels;
  private final Matrix3 toAmounts;
  private final Xyz light;
  private Rgb best = Rgb.BLACK;
  private double smallest = Double.POSITIVE_INFINITY;

  private Inverse(Display model, ChannelResponses channels, Xyz light) {
    this.model = model;
    this.channels = channels;
    this.light = light;
    toAmounts = channels.primaries().inverse();
  }

  static Rgb find(Display model, ChannelResponses channels, Xyz light) {
    Inverse search = new Inverse(model, channels, light);
    search.byAmounts();
    search.byNewton();
    return search.best;
  }

  /** A display is nearly linear in the amounts of its primaries, so their error is the step. */
  private void byAmounts() {
    double[] amounts = tryOut(Rgb.BLACK);
    for (int step = 0; step < 30 && smallest > EXACT; step++) {
      double[] missing =
          tryOut(
              new Rgb(
                  channels.levelFor(0, amounts[0]),
                  channels.levelFor(1, amounts[1]),
                  channels.levelFor(2, amounts[2])));
      for (int channel = 0; channel < 3; channel++) {
        amounts[channel] =
            Math.max(0, Math.min(channels.amount(channel, 1), amounts[channel] + missing[channel]));
      }
    }
  }

  /** Refines the drive by Newton's method, where fixed-point iteration stalls. */
  private void byNewton() {
    for (int step = 0; step < 40 && smallest > EXACT; step++) {
      double[] from = best.toArray();
      Xyz here = model.show(best);
      Matrix3 jacobian =
          Matrix3.ofColumns(
              partialDerivative(0, here), partialDerivative(1, here), partialDerivative(2, here));
      if (jacobian.determinant() == 0) {
        return;
      }
      double[] move = jacobian.inverse().apply(light.minus(here).toArray());
      double before = smallest;
      for (double share = 1; share > 1e-4 && smallest == before; share /= 2) {
        tryOut(
            Rgb.clamped(
                from[0] + share * move[0], from[1] + share * move[1], from[2] + share * move[2]));
      }
      if (smallest == before) {
        return;
      }
    }
  }

  private Xyz partialDerivative(int channel, Xyz here) {
    double[] drive = best.toArray();
    double nudge = drive[channel] < 0.5 ? NUDGE : -NUDGE;
    drive[channel] += nudge;
    return model.show(new Rgb(drive[0], drive[1], drive[2])).minus(here).times(1 / nudge);
  }

  /** Returns how much of each primary is missing, and remembers the drive if it is the best yet. */
  private double[] tryOut(Rgb drive) {
    double[] missing = toAmounts.apply(light.minus(model.show(drive)).toArray());
    double size = missing[0] * missing[0] + missing[1] * missing[1] + missing[2] * missing[2];
    if (Math.sqrt(size) < smallest) {
      smallest = Math.sqrt(size);
      best = drive;
    }
    return missing;
  }
}
