package org.isolume.core.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.model.Scatter.Residual;
import org.jspecify.annotations.Nullable;

/**
 * A Bayesian fit of a {@link PanelResponse}. Each round takes a Gauss-Newton step, and estimates
 * the size of each group of terms and of each source of scatter by marginal likelihood. The
 * posterior is the Laplace approximation at the last round.
 *
 * <p>Sums over patches are split in a fixed way among threads, so the result does not depend on
 * their number.
 */
final class ResponseFit {
  private static final int GRAY_ROUNDS = 14;
  private static final int COLOR_ROUNDS = 4;
  private static final int SIZE_UPDATES = 2;

  /** Early rounds use no more patches than this, evenly taken. */
  private static final int EARLY_PATCHES = 400;

  /** Above this many patches, one round over all of them is enough. */
  private static final int MANY_PATCHES = 1200;

  private static final int LEFT_OUT_PATCHES = 300;
  private static final int PROBES = 8;
  private static final int PARTS = 2;

  private final double[] groupVariances;
  private PanelResponse response;
  private Scatter scatter;
  private @Nullable Cholesky precision;
  private List<Residual> residuals = List.of();

  private ResponseFit(PanelResponse start, Scatter scatter) {
    response = start;
    this.scatter = scatter;
    groupVariances =
        start.terms().groups().stream().mapToDouble(g -> g.typical() * g.typical()).toArray();
  }

  /**
   * One tone curve, from luminances alone. Its X and Z are its Y.
   *
   * @param grays with black and white, white the brighter
   */
  static ResponseFit ofGrays(List<Patch> grays) {
    double black = Patch.lightAt(Rgb.BLACK, grays).y();
    double span = Patch.lightAt(Rgb.WHITE, grays).y() - black;
    double[] gammas =
        grays.stream()
            .mapToDouble(
                gray -> Math.log((gray.light().y() - black) / span) / Math.log(gray.drive().red()))
            .filter(gamma -> gamma > 0.3 && gamma < 6)
            .sorted()
            .toArray();
    double[] start = {0, (gammas.length == 0 ? 2.2 : gammas[gammas.length / 2]) - 1};
    Xyz neutral = new Xyz(1, 1, 1);
    ResponseFit fit =
        new ResponseFit(
            new PanelResponse(
                ModelTerms.gray(),
                neutral.times(black),
                Matrix3.IDENTITY.times(span),
                Clipping.ofGrays(grays),
                start),
            Scatter.ofLuminances());
    List<Patch> patches =
        grays.stream().map(gray -> gray.withLight(neutral.times(gray.light().y()))).toList();
    for (int round = 0; round < GRAY_ROUNDS; round++) {
      fit.round(round < GRAY_ROUNDS - 2 ? evenSample(patches, EARLY_PATCHES) : patches, round > 1);
    }
    return fit;
  }

  /**
   * @param gray the fit of the grays among the patches
   * @param primaries columns of XYZ above black, roughly
   */
  static ResponseFit inColor(ResponseFit gray, List<Patch> patches, Matrix3 primaries, int degree) {
    ResponseFit fit =
        new ResponseFit(
            new PanelResponse(
                ModelTerms.color(degree),
                Patch.lightAt(Rgb.BLACK, patches),
                primaries,
                Clipping.of(patches, primaries),
                gray.response.weights()),
            gray.scatter.inColor());
    System.arraycopy(gray.groupVariances, 0, fit.groupVariances, 0, gray.groupVariances.length);
    List<Patch> early = evenSample(patches, EARLY_PATCHES);
    fit.round(early, false);
    int rounds = patches.size() > MANY_PATCHES ? COLOR_ROUNDS - 1 : COLOR_ROUNDS;
    for (int round = 1; round <= rounds; round++) {
      fit.round(round < COLOR_ROUNDS - 1 ? early : patches, true);
    }
    return fit;
  }

  PanelResponse response() {
    return response;
  }

  Scatter scatter() {
    return scatter;
  }

  List<Residual> residuals() {
    return residuals;
  }

  /** A plausible error of the weights. */
  double[] drawError(Random random) {
    double[] normal = new double[response.terms().terms().size()];
    Arrays.setAll(normal, i -> random.nextGaussian());
    return Objects.requireNonNull(precision).solveUpper(normal);
  }

  /**
   * How the fit would predict a patch that was left out of it.
   *
   * @param surprise the miss in luminance, over the standard deviation that the fit expects of it
   */
  record Withheld(Patch patch, Xyz miss, double surprise) {
    /** In CIEDE2000. */
    double errorIn(Xyz white) {
      return Lab.of(patch.light(), white).deltaE2000(Lab.of(patch.light().minus(miss), white));
    }
  }

  /** Leaves out each of an even sample of these in turn. */
  List<Withheld> withhold(List<Residual> chosen) {
    return evenSample(chosen, LEFT_OUT_PATCHES).parallelStream().map(this::withhold).toList();
  }

  private Withheld withhold(Residual residual) {
    Matrix3 whitening = weighting(residual, true);
    double[][] rows = response.jacobian(residual.patch().drive(), whitening);
    Objects.requireNonNull(precision).solveLowerInPlace(rows);
    double[] rest = new double[9];
    Arrays.setAll(
        rest,
        cell ->
            (cell % 4 == 0 ? 1 + 1e-9 : 0)
                - Cholesky.dot(rows[cell / 3], rows[cell % 3], rows[0].length));
    Matrix3 spread = whitening.inverse();
    Matrix3 widened = spread.times(new Matrix3(rest).inverse());
    Xyz miss = widened.times(whitening).apply(Xyz.of(residual.miss()));
    double variance = 0;
    for (int k = 0; k < 3; k++) {
      variance += widened.get(1, k) * spread.get(1, k);
    }
    // The weighting took an outlier's variance for larger than the fit expects it to be.
    return new Withheld(
        residual.patch(), miss, miss.y() / Math.sqrt(Math.abs(variance) * scatter.trust(residual)));
  }

  /**
   * @param settled whether the response is near enough for misses to be outliers
   */
  private void round(List<Patch> patches, boolean settled) {
    if (!residuals.stream().map(Residual::patch).toList().equals(patches)) {
      residuals = residualsOf(patches);
    }
    List<Matrix3> weightings = residuals.stream().map(each -> weighting(each, settled)).toList();
    NormalEquations equations =
        IntStream.range(0, PARTS)
            .parallel()
            .mapToObj(part -> sums(part, weightings))
            .reduce(NormalEquations::plus)
            .orElseThrow();
    double[] from = response.weights();
    for (int update = settled ? SIZE_UPDATES : 0; ; update--) {
      double[] prior = priorVariances();
      Cholesky factor = equations.precision(prior);
      double[] to = equations.solve(factor, prior, from);
      if (update == 0) {
        precision = factor;
        descend(from, to, prior, weightings);
        break;
      }
      updateSizes(factor, prior, to);
    }
    residuals = residualsOf(patches);
    addUncertainty();
    scatter = scatter.refitted(residuals);
  }

  /**
   * Patches that light the same channels come together, since the sums skip the zeros they share.
   */
  private NormalEquations sums(int part, List<Matrix3> weightings) {
    NormalEquations sums = new NormalEquations(response.terms());
    int[] order =
        IntStream.range(0, residuals.size())
            .boxed()
            .sorted(Comparator.comparingInt(i -> residuals.get(i).patch().litChannels()))
            .mapToInt(i -> i)
            .toArray();
    for (int place = part; place < order.length; place += PARTS) {
      int i = order[place];
      Residual residual = residuals.get(i);
      sums.add(
          response.derivatives(residual.patch().drive(), weightings.get(i)),
          weightings.get(i).apply(residual.miss()));
    }
    return sums;
  }

  private void updateSizes(Cholesky factor, double[] prior, double[] weights) {
    double[] posterior = factor.inverseDiagonal();
    double[] squares = new double[groupVariances.length];
    double[] determined = new double[groupVariances.length];
    for (int i = 0; i < prior.length; i++) {
      int group = response.terms().terms().get(i).group();
      squares[group] += weights[i] * weights[i] / prior[i];
      determined[group] += 1 - posterior[i] / prior[i];
    }
    for (int g = 0; g < groupVariances.length; g++) {
      ModelTerms.Group group = response.terms().groups().get(g);
      if (group.estimated()) {
        groupVariances[g] =
            Evidence.update(
                groupVariances[g], group.typical() * group.typical(), squares[g], determined[g]);
      }
    }
  }

  /** Takes as much of a step as lowers the cost. */
  private void descend(double[] from, double[] to, double[] prior, List<Matrix3> weightings) {
    double before = cost(from, prior, weightings, Residual::miss);
    for (double share = 1; share > 0.01; share /= 2) {
      double[] weights = new double[from.length];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = from[i] + share * (to[i] - from[i]);
      }
      PanelResponse candidate = response.with(weights);
      Function<Residual, double[]> miss =
          each -> each.patch().light().minus(candidate.show(each.patch().drive())).toArray();
      if (cost(weights, prior, weightings, miss) <= before) {
        response = candidate;
        return;
      }
    }
  }

  private double cost(
      double[] weights,
      double[] prior,
      List<Matrix3> weightings,
      Function<Residual, double[]> missOf) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * weights[i] / prior[i];
    }
    for (int i = 0; i < residuals.size(); i++) {
      double[] miss = weightings.get(i).apply(missOf.apply(residuals.get(i)));
      sum += Cholesky.dot(miss, miss, 3);
    }
    return sum;
  }

  /** A few draws are enough, since only sums over all patches are used. */
  private void addUncertainty() {
    Random random = new Random(1);
    List<double[]> errors = IntStream.range(0, PROBES).mapToObj(i -> drawError(random)).toList();
    residuals.parallelStream()
        .forEach(
            residual -> {
              double[][] rows = response.jacobian(residual.patch().drive(), Matrix3.IDENTITY);
              errors.forEach(error -> residual.addUncertainty(times(rows, error), 1.0 / PROBES));
            });
  }

  /** Three rows times a vector. */
  static double[] times(double[][] rows, double[] vector) {
    double[] x = rows[0];
    double[] y = rows[1];
    double[] z = rows[2];
    double ofX = 0;
    double ofY = 0;
    double ofZ = 0;
    for (int k = 0; k < vector.length; k++) {
      double factor = vector[k];
      ofX += x[k] * factor;
      ofY += y[k] * factor;
      ofZ += z[k] * factor;
    }
    return new double[] {ofX, ofY, ofZ};
  }

  private Matrix3 weighting(Residual residual, boolean robust) {
    return scatter.whitening(residual).times(robust ? Math.sqrt(scatter.trust(residual)) : 1);
  }

  private List<Residual> residualsOf(List<Patch> patches) {
    return patches.parallelStream().map(patch -> new Residual(patch, response)).toList();
  }

  private double[] priorVariances() {
    return response.terms().terms().stream()
        .mapToDouble(term -> groupVariances[term.group()] * term.scale() * term.scale())
        .toArray();
  }

  /**
   * About {@code count} of them. The golden ratio spreads them over the ramps, in whatever order
   * they came.
   */
  private static <T> List<T> evenSample(List<T> all, int count) {
    return IntStream.range(0, all.size())
        .filter(i -> i * 0.6180339887 % 1 * all.size() < count)
        .mapToObj(all::get)
        .toList();
  }
}
