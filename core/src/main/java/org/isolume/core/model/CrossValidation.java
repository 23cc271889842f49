package org.isolume.core.model;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** Chooses each correction's regularization by its error on patches held out from the fit. */
final class CrossValidation {
  private static final int FOLDS = 4;
  private static final double STEP = 8;

  /** A CIEDE2000 error this small is not worth a further search. */
  private static final double NEGLIGIBLE = 0.005;

  /** A stiffness is a regularization weight: larger is smoother. The error is a mean CIEDE2000. */
  record Choice(double toneStiffness, double cubeStiffness, double error) {}

  private record Fold(List<Patch> kept, List<Patch> withheld, ChannelResponses channels) {}

  private final List<Fold> folds = new ArrayList<>();
  private final Xyz white;

  private CrossValidation(List<Patch> patches, Xyz black, Xyz white) {
    this.white = white;
    for (int fold = 0; fold < FOLDS; fold++) {
      List<Patch> kept = new ArrayList<>();
      List<Patch> withheld = new ArrayList<>();
      for (int i = 0; i < patches.size(); i++) {
        Patch patch = patches.get(i);
        // The golden ratio spreads each fold over the ramps, in whatever order they were measured.
        boolean out =
            (int) (i * 0.6180339887 % 1 * FOLDS) == fold && !patch.isAnchor() && !patch.isPrimary();
        (out ? withheld : kept).add(patch);
      }
      folds.add(new Fold(kept, withheld, new ChannelResponses(kept, black, white)));
    }
  }

  static Choice choose(List<Patch> patches, Xyz black, Xyz white) {
    return new CrossValidation(patches, black, white).choose();
  }

  private Choice choose() {
    double tone = best(1e4, stiffness -> error(fold -> tones(fold, stiffness))).getKey();
    IdentityHashMap<Fold, Display> toned = new IdentityHashMap<>();
    folds.forEach(fold -> toned.put(fold, tones(fold, tone)));
    Map.Entry<Double, Double> cube =
        best(
            0.3,
            stiffness ->
                error(
                    fold ->
                        new GrayCorrection(
                            new CubeCorrection(
                                Objects.requireNonNull(toned.get(fold)),
                                fold.kept,
                                white,
                                stiffness),
                            fold.kept,
                            white)));
    return new Choice(tone, cube.getKey(), cube.getValue());
  }

  private Display tones(Fold fold, double stiffness) {
    return new ToneCorrection(fold.channels, fold.kept, white, stiffness);
  }

  /** Searches locally from a typical stiffness, and returns the best with its error. */
  private static Map.Entry<Double, Double> best(double start, DoubleUnaryOperator error) {
    double best = start;
    double lowest = error.applyAsDouble(start);
    for (double factor : new double[] {1 / STEP, STEP}) {
      for (int step = 0; step < 4 && lowest > NEGLIGIBLE; step++) {
        double next = error.applyAsDouble(best * factor);
        if (next > 0.995 * lowest) {
          break;
        }
        best *= factor;
        lowest = next;
      }
      if (best != start) {
        break;
      }
    }
    return Map.entry(best, lowest);
  }

  private double error(Function<Fold, Display> fit) {
    return folds.parallelStream()
            .map(
                fold -> {
                  Display model = fit.apply(fold);
                  return fold.withheld.stream()
                      .mapToDouble(patch -> patch.errorOf(model, white))
                      .sum();
                })
            .toList()
            .stream()
            .mapToDouble(sum -> sum)
            .sum()
        / Math.max(1, folds.stream().mapToInt(fold -> fold.withheld.size()).sum());
  }
}
