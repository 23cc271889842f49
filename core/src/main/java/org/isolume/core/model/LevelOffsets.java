package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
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

  private static final int SWEEPS = 12;

  /** Between the offsets of neighbouring levels: a table's rounding error builds up in runs. */
  private static final double CORRELATION = 0.4;

  /** How many levels to either side tell how rough the grays are. */
  private static final int REACH = 6;

  /** Beside the three channels, gray has an offset of its own, which moves them all. */
  private static final int GRAY = 3;

  private static final int SIZE = 4;

  private final double[][] offsets = new double[256][SIZE];
  private final Cholesky[] precisions = new Cholesky[256];
  private final double unevenness;
  private final boolean mapped;

  /** One patch, whitened by the meter's noise; its miss is what the offsets do not yet explain. */
  private static final class Row {
    private final int[] levels;
    private final double[][] slopes;
    private final double[] miss;

    Row(Residual residual, Matrix3 whitening) {
      Rgb drive = residual.patch().drive();
      levels =
          DoubleStream.of(
                  drive.red(), drive.green(), drive.blue(), drive.isGray() ? drive.green() : 0)
              .mapToInt(level -> (int) Math.round(255 * level))
              .toArray();
      slopes = new double[SIZE][3];
      for (int c = 0; c < 3; c++) {
        slopes[c] = whitening.apply(residual.slopes()[c]);
        for (int axis = 0; axis < 3; axis++) {
          slopes[GRAY][axis] += slopes[c][axis];
        }
      }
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
        // A reading that was repeated is no outlier.
        double trust = residual.patch().repeats() > 1 ? 1 : scatter.trust(residual);
        Row row = new Row(residual, meter.whitening(residual).times(trust));
        Arrays.stream(row.levels).distinct().forEach(level -> byLevel.get(level).add(row));
      }
    }
    double together = shared / own / (own + 3 * shared);
    double[][] prior = new double[3][3];
    for (int cell = 0; cell < 9; cell++) {
      prior[cell / 3][cell % 3] = (cell % 4 == 0 ? 1 / own : 0) - together;
    }
    double[] grayVariances = new double[256];
    Arrays.fill(grayVariances, credit * scatter.grayLevelVariance() + 1e-12);
    solve(byLevel, prior, grayVariances);
    if (uneven && mapped) {
      Arrays.setAll(
          grayVariances, level -> Math.max(grayVariances[level], unexplained(level, byLevel)));
      solve(byLevel, prior, grayVariances);
    }
    Arrays.setAll(
        precisions,
        level -> precision(level, byLevel.get(level), prior(prior, grayVariances[level], 1)));
  }

  private void solve(List<List<Row>> byLevel, double[][] channels, double[] grayVariances) {
    double given = (1 + CORRELATION * CORRELATION) / (1 - CORRELATION * CORRELATION);
    List<double[][]> priors =
        Arrays.stream(grayVariances).mapToObj(gray -> prior(channels, gray, given)).toList();
    Arrays.setAll(precisions, level -> precision(level, byLevel.get(level), priors.get(level)));
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int level = 1; level < 255; level++) {
        improve(level, byLevel.get(level), priors.get(level));
      }
    }
  }

  /** The prior precision of a level's four offsets, times a factor. */
  private static double[][] prior(double[][] channels, double grayVariance, double factor) {
    double[][] prior = new double[SIZE][SIZE];
    for (int cell = 0; cell < 9; cell++) {
      prior[cell / 3][cell % 3] = factor * channels[cell / 3][cell % 3];
    }
    prior[GRAY][GRAY] = factor / grayVariance;
    return prior;
  }

  /**
   * The variance, in levels, of what the grays near a level miss by beyond their noise. A display
   * may be rough in one stretch alone, and its grays are then held to their readings there.
   */
  private double unexplained(int level, List<List<Row>> byLevel) {
    double excess = 0;
    double information = 1e-9;
    for (int near = Math.max(1, level - REACH); near <= Math.min(254, level + REACH); near++) {
      for (Row row : byLevel.get(near)) {
        if (row.levels[GRAY] == near) {
          double square = Cholesky.dot(row.slopes[GRAY], row.slopes[GRAY], 3) + 1e-9;
          double pull = Cholesky.dot(row.slopes[GRAY], row.miss, 3) + square * offsets[near][GRAY];
          double weight = 1.0 / (1 + Math.abs(near - level));
          excess += weight * (pull * pull / square - 1);
          information += weight * square;
        }
      }
    }
    return Math.min(1, excess / information);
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
      moved[c] += at(byLevel, c, drive) / 255;
    }
    return moved;
  }

  /** Offsets alike for the three channels, which give the same luminance on gray. */
  double[][] common(PanelResponse response) {
    double[][] common = new double[256][SIZE];
    for (int level = 1; level < 255; level++) {
      double[][] slopes = response.levelSlopes(Rgb.gray(level / 255.0));
      double sum = 0;
      double weight = 1e-300;
      for (int c = 0; c < 3; c++) {
        sum += Math.abs(slopes[c][1]) * offsets[level][c];
        weight += Math.abs(slopes[c][1]);
      }
      Arrays.fill(common[level], 0, 3, sum / weight + offsets[level][GRAY]);
    }
    return common;
  }

  /** A plausible error of the offsets: all of them, at a level that was not measured. */
  double[][] drawError(Random random) {
    double[][] errors = new double[256][SIZE];
    for (int level = 1; level < 255; level++) {
      errors[level] =
          precisions[level].solveUpper(
              new double[] {
                random.nextGaussian(),
                random.nextGaussian(),
                random.nextGaussian(),
                random.nextGaussian()
              });
    }
    return errors;
  }

  /** One channel's offset at a drive. Gray's own part fades with the distance from gray. */
  static double at(double[][] byLevel, int channel, Rgb drive) {
    double level = drive.toArray()[channel];
    double ofGray = between(byLevel, GRAY, level);
    return between(byLevel, channel, level)
        + (ofGray == 0 ? 0 : ofGray * GrayCorrection.grayness(drive));
  }

  private static double between(double[][] byLevel, int channel, double level) {
    int below = Math.min(254, (int) (255 * level));
    double low = byLevel[below][channel];
    return low + (255 * level - below) * (byLevel[below + 1][channel] - low);
  }

  private static Cholesky precision(int level, List<Row> rows, double[][] prior) {
    double[][] sum = {prior[0].clone(), prior[1].clone(), prior[2].clone(), prior[GRAY].clone()};
    for (Row row : rows) {
      for (int cell = 0; cell < SIZE * SIZE; cell++) {
        int i = cell / SIZE;
        int j = cell % SIZE;
        if (row.levels[i] == level && row.levels[j] == level) {
          sum[i][j] += Cholesky.dot(row.slopes[i], row.slopes[j], 3);
        }
      }
    }
    return new Cholesky(sum);
  }

  /** One step of block Gauss-Seidel. */
  private void improve(int level, List<Row> rows, double[][] prior) {
    double[] fromNeighbours = new double[SIZE];
    Arrays.setAll(
        fromNeighbours,
        c ->
            CORRELATION
                    / (1 + CORRELATION * CORRELATION)
                    * (offsets[level - 1][c] + offsets[level + 1][c])
                - offsets[level][c]);
    double[] gradient = new double[SIZE];
    for (int c = 0; c < SIZE; c++) {
      gradient[c] = Cholesky.dot(prior[c], fromNeighbours, SIZE);
      for (Row row : rows) {
        gradient[c] += row.levels[c] == level ? Cholesky.dot(row.slopes[c], row.miss, 3) : 0;
      }
    }
    double[] step = precisions[level].solve(gradient);
    for (int c = 0; c < SIZE; c++) {
      offsets[level][c] += step[c];
      for (Row row : rows) {
        for (int axis = 0; axis < 3 && row.levels[c] == level; axis++) {
          row.miss[axis] -= step[c] * row.slopes[c][axis];
        }
      }
    }
  }
}
