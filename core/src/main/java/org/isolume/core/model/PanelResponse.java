package org.isolume.core.model;

import static org.isolume.core.model.ModelTerms.ADDED;
import static org.isolume.core.model.ModelTerms.LOG_AMOUNT;
import static org.isolume.core.model.ModelTerms.MIXTURE;
import static org.isolume.core.model.ModelTerms.SLOTS;
import static org.isolume.core.model.ModelTerms.TINT;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** A display's smooth response: black, plus amounts of three primaries that its terms decide. */
final class PanelResponse implements Display {
  private static final double NUDGE = 1e-4;

  private final ModelTerms terms;
  private final Xyz black;
  private final Matrix3 primaries;
  private final Clipping clipping;
  private final double[] weights;
  private final double[][] tones = new double[3][];
  private final int[][] mixtureFeatures = new int[SLOTS][];
  private final double[][] mixtureWeights = new double[SLOTS][];

  /**
   * @param primaries columns of XYZ above black; like black, a start that the terms correct
   */
  PanelResponse(
      ModelTerms terms, Xyz black, Matrix3 primaries, Clipping clipping, double[] weights) {
    this.clipping = clipping;
    this.terms = terms;
    this.black = black;
    this.primaries = primaries;
    this.weights = Arrays.copyOf(weights, terms.terms().size());
    double[][] sums = new double[SLOTS][MIXTURE + terms.mixtures().count()];
    for (int i = 0; i < this.weights.length; i++) {
      ModelTerms.Term term = terms.terms().get(i);
      for (int k = 0; k < term.slots().length; k++) {
        sums[term.slots()[k]][term.features()[k]] += this.weights[i];
      }
    }
    for (int c = 0; c < 3; c++) {
      tones[c] =
          ToneBasis.tabulate(
              Arrays.copyOfRange(
                  sums[LOG_AMOUNT + c], c * ToneBasis.COUNT, (c + 1) * ToneBasis.COUNT));
    }
    for (int slot = 0; slot < SLOTS; slot++) {
      double[] sum = Arrays.copyOfRange(sums[slot], MIXTURE, sums[slot].length);
      mixtureFeatures[slot] = IntStream.range(0, sum.length).filter(i -> sum[i] != 0).toArray();
      mixtureWeights[slot] = IntStream.of(mixtureFeatures[slot]).mapToDouble(i -> sum[i]).toArray();
    }
  }

  ModelTerms terms() {
    return terms;
  }

  Clipping clipping() {
    return clipping;
  }

  double[] weights() {
    return weights.clone();
  }

  PanelResponse with(double[] newWeights) {
    return new PanelResponse(terms, black, primaries, clipping, newWeights);
  }

  @Override
  public Xyz show(Rgb drive) {
    return Xyz.of(light(drive.toArray()));
  }

  /** A level outside 0 to 1 counts as the nearer end. No light is negative. */
  Xyz showClamped(double[] drive) {
    double[] light = light(Rgb.clamped(drive[0], drive[1], drive[2]).toArray());
    return new Xyz(Math.max(0, light[0]), Math.max(0, light[1]), Math.max(0, light[2]));
  }

  /**
   * For each channel, the light that one 8-bit level adds. The ends are not moved, so give zero.
   */
  double[][] levelSlopes(Rgb drive) {
    return levelSlopes(drive, light(drive.toArray()));
  }

  /** The same, where the light at the drive is known. */
  double[][] levelSlopes(Rgb drive, double[] here) {
    double[][] slopes = new double[3][3];
    for (int c = 0; c < 3; c++) {
      double[] moved = drive.toArray();
      if (moved[c] > 0 && moved[c] < 1 - NUDGE) {
        moved[c] += NUDGE;
        double[] there = light(moved);
        Arrays.setAll(slopes[c], axis -> (there[axis] - here[axis]) / NUDGE / 255);
      }
    }
    return slopes;
  }

  /** Three rows: the derivatives of the transformed light with respect to the weights. */
  double[][] jacobian(Rgb drive, Matrix3 transform) {
    return derivatives(drive, transform).rows();
  }

  /**
   * A Jacobian with its factors: a term's column is the sum of its features, each times the effect
   * of its slot.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and read in inner loops.
  record Derivatives(double[][] rows, double[] features, double[][] bySlot) {}

  Derivatives derivatives(Rgb drive, Matrix3 transform) {
    double[] levels = clipping.straighten(drive.toArray());
    double[] mixture = terms.mixtures().at(levels);
    double[] slots = slots(levels, mixture);
    double[] features = new double[MIXTURE + mixture.length];
    System.arraycopy(mixture, 0, features, MIXTURE, mixture.length);
    Matrix3 fromAmounts = transform.times(primaries);
    double[][] bySlot = new double[SLOTS][];
    for (int c = 0; c < 3; c++) {
      System.arraycopy(ToneBasis.at(levels[c]), 0, features, c * ToneBasis.COUNT, ToneBasis.COUNT);
      double[] own = new double[3];
      for (int j = 0; j < 3; j++) {
        own[j] = slots[LOG_AMOUNT + c] * slots[TINT + 3 * c + j];
        bySlot[TINT + 3 * c + j] = column(fromAmounts, j, slots[LOG_AMOUNT + c]);
      }
      bySlot[LOG_AMOUNT + c] = fromAmounts.apply(own);
      bySlot[ADDED + c] = column(fromAmounts, c, 1);
    }
    double[] x = new double[weights.length];
    double[] y = new double[weights.length];
    double[] z = new double[weights.length];
    for (int i = 0; i < weights.length; i++) {
      ModelTerms.Term term = terms.terms().get(i);
      int[] termSlots = term.slots();
      int[] termFeatures = term.features();
      for (int k = 0; k < termSlots.length; k++) {
        double feature = features[termFeatures[k]];
        double[] effect = bySlot[termSlots[k]];
        x[i] += feature * effect[0];
        y[i] += feature * effect[1];
        z[i] += feature * effect[2];
      }
    }
    return new Derivatives(new double[][] {x, y, z}, features, bySlot);
  }

  private double[] light(double[] drive) {
    double[] levels = clipping.straighten(drive);
    double[] slots = slots(levels, terms.mixtures().at(levels));
    double[] amounts = Arrays.copyOfRange(slots, ADDED, ADDED + 3);
    for (int c = 0; c < 3; c++) {
      for (int j = 0; j < 3; j++) {
        amounts[j] += slots[LOG_AMOUNT + c] * slots[TINT + 3 * c + j];
      }
    }
    double[] light = primaries.apply(amounts);
    light[0] += black.x();
    light[1] += black.y();
    light[2] += black.z();
    return light;
  }

  /** The slots' sums, with each channel's amount in place of its logarithm. */
  private double[] slots(double[] drive, double[] mixture) {
    double[] slots = new double[SLOTS];
    for (int slot = 0; slot < SLOTS; slot++) {
      int[] features = mixtureFeatures[slot];
      double[] factors = mixtureWeights[slot];
      double sum = 0;
      for (int k = 0; k < features.length; k++) {
        sum += factors[k] * mixture[features[k]];
      }
      slots[slot] = sum;
    }
    for (int c = 0; c < 3; c++) {
      slots[LOG_AMOUNT + c] =
          drive[c] == 0
              ? 0
              : drive[c] * Math.exp(slots[LOG_AMOUNT + c] + ToneBasis.lookUp(tones[c], drive[c]));
      slots[TINT + 4 * c] = 1;
    }
    return slots;
  }

  private static double[] column(Matrix3 matrix, int column, double factor) {
    return new double[] {
      factor * matrix.get(0, column), factor * matrix.get(1, column), factor * matrix.get(2, column)
    };
  }
}
