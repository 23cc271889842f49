package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.model.Scatter.Residual;

/**
 * How far each 8-bit level of each channel lies from the smooth response, in levels. A display
 * rounds in its own table, which is the same at every reading and so is not noise. Black and white
 * have no offset.
 */
final class LevelOffsets {
  /** The gain in deviance beyond which uneven levels are no chance result. */
  private static final double SIGNIFICANT = 12;

  /** Levels are mapped only if this share of the drives are whole 8-bit levels. */
  private static final double WHOLE = 0.8;

  private static final int SWEEPS = 20;

  private final double[][] offsets = new double[256][3];
  private final Cholesky[] precisions = new Cholesky[256];
  private final double unevenness;
  private final boolean mapped;

  /** One patch, whitened by the meter's noise; its miss is what the offsets do not yet explain. */
  private static final class Row {
    private final int[] levels;
    private final double[][] slopes;
    private final double[] miss;

    Row(Residual residual, Matrix3 whitening) {
      levels =
          Arrays.stream(residual.patch().drive().toArray())
              .mapToInt(level -> (int) Math.round(255 * level))
              .toArray();
      slopes = Arrays.stream(residual.slopes()).map(whitening::apply).toArray(double[][]::new);
      miss = whitening.apply(residual.miss());
    }
  }

  LevelOffsets(List<Residual> residuals, Scatter scatter) {
    Scatter meter = scatter.ofMeter();
    double gain =
        meter.refitted(residuals).refitted(residuals).deviance(residuals)
            - scatter.deviance(residuals);
    boolean uneven = gain > SIGNIFICANT;
    double credit = Math.pow(Math.max(0, Math.min(1, gain / SIGNIFICANT)), 2);
    double shared = credit * scatter.sharedLevelVariance();
    double own = credit * scatter.ownLevelVariance() + 1e-6 * shared + 1e-12;
    unevenness = uneven ? Math.sqrt(shared + own) : 0;
    List<Residual> whole = residuals.stream().filter(each -> each.patch().isWhole()).toList();
    List<List<Row>> byLevel =
        IntStream.range(0, 256).<List<Row>>mapToObj(level -> new ArrayList<>()).toList();
    mapped = whole.size() >= WHOLE * residuals.size();
    if (uneven && mapped) {
      for (Residual residual : whole) {
        Row row = new Row(residual, meter.whitening(residual).times(scatter.trust(residual)));
        Arrays.stream(row.levels).distinct().forEach(level -> byLevel.get(level).add(row));
      }
    }
    double together = shared / own / (own + 3 * shared);
    double[][] prior = new double[3][3];
    for (int cell = 0; cell < 9; cell++) {
      prior[cell / 3][cell % 3] = (cell % 4 == 0 ? 1 / own : 0) - together;
    }
    Arrays.setAll(precisions, level -> precision(level, byLevel.get(level), prior));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int level = 1; level < 255; level++) {
        improve(level, byLevel.get(level), prior);
      }
    }
  }

  /** The standard deviation of the offsets, or zero if noise would explain them. */
  double unevenness() {
    return unevenness;
  }

  /** Whether the readings were taken at whole 8-bit levels, and so tell one from the next. */
  boolean isMapped() {
    return mapped;
  }

  /** The drive at which the smooth response gives what the display does at this one. */
  double[] displace(Rgb drive) {
    return displace(drive, offsets);
  }

  static double[] displace(Rgb drive, double[][] byLevel) {
    double[] moved = drive.toArray();
    for (int c = 0; c < 3; c++) {
      moved[c] += between(byLevel, c, moved[c]) / 255;
    }
    return moved;
  }

  /** Offsets alike for the three channels, which give the same luminance on gray. */
  double[][] common(PanelResponse response) {
    double[][] common = new double[256][3];
    for (int level = 1; level < 255; level++) {
      double[][] slopes = response.levelSlopes(Rgb.gray(level / 255.0));
      double sum = 0;
      double weight = 1e-300;
      for (int c = 0; c < 3; c++) {
        sum += Math.abs(slopes[c][1]) * offsets[level][c];
        weight += Math.abs(slopes[c][1]);
      }
      Arrays.fill(common[level], sum / weight);
    }
    return common;
  }

  /** A plausible error of the offsets: all of them, at a level that was not measured. */
  double[][] drawError(Random random) {
    double[][] errors = new double[256][3];
    for (int level = 1; level < 255; level++) {
      errors[level] =
          precisions[level].solveUpper(
              new double[] {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()});
    }
    return errors;
  }

  static double between(double[][] byLevel, int channel, double level) {
    int below = Math.min(254, (int) (255 * level));
    double low = byLevel[below][channel];
    return low + (255 * level - below) * (byLevel[below + 1][channel] - low);
  }

  private static Cholesky precision(int level, List<Row> rows, double[][] prior) {
    double[][] sum = {prior[0].clone(), prior[1].clone(), prior[2].clone()};
    for (Row row : rows) {
      for (int cell = 0; cell < 9; cell++) {
        if (row.levels[cell / 3] == level && row.levels[cell % 3] == level) {
          sum[cell / 3][cell % 3] += Cholesky.dot(row.slopes[cell / 3], row.slopes[cell % 3], 3);
        }
      }
    }
    return new Cholesky(sum);
  }

  /** One step of block Gauss-Seidel. */
  private void improve(int level, List<Row> rows, double[][] prior) {
    double[] gradient = new double[3];
    for (int c = 0; c < 3; c++) {
      gradient[c] = -Cholesky.dot(prior[c], offsets[level], 3);
      for (Row row : rows) {
        gradient[c] += row.levels[c] == level ? Cholesky.dot(row.slopes[c], row.miss, 3) : 0;
      }
    }
    double[] step = precisions[level].solve(gradient);
    for (int c = 0; c < 3; c++) {
      offsets[level][c] += step[c];
      for (Row row : rows) {
        for (int axis = 0; axis < 3 && row.levels[c] == level; axis++) {
          row.miss[axis] -= step[c] * row.slopes[c][axis];
        }
      }
    }
  }
}
