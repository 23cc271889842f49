package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.model.PanelResponse.Derivatives;

/**
 * The sums JᵀJ and Jᵀr of a model's least squares problem, whose rows come three to a patch.
 *
 * <p>Most terms act on one slot, so their columns are multiples of one vector, and a cell of JᵀJ
 * takes one product for each patch in place of three. The sums are therefore kept with the terms
 * sorted by slot, and all other terms last.
 */
final class NormalEquations {
  /** Patches are added four at a time, which saves three in four writes to memory. */
  private static final int TOGETHER = 4;

  /** The slots that have enough terms of their own to gain from this. */
  private static final int[] LARGE_SLOTS = {
    ModelTerms.LOG_AMOUNT,
    ModelTerms.LOG_AMOUNT + 1,
    ModelTerms.LOG_AMOUNT + 2,
    ModelTerms.ADDED,
    ModelTerms.ADDED + 1,
    ModelTerms.ADDED + 2
  };

  /** The term at each sorted place. */
  private final int[] order;

  /** The first place of each large slot's terms, and then that of the other terms. */
  private final int[] starts = new int[LARGE_SLOTS.length + 1];

  /** The feature at each place of a large slot. */
  private final int[] features;

  private final double[][] lower;
  private final double[] right;
  private final List<Derivatives> waiting = new ArrayList<>();

  NormalEquations(ModelTerms model) {
    List<ModelTerms.Term> terms = model.terms();
    int[] runs = terms.stream().mapToInt(NormalEquations::runOf).toArray();
    order =
        IntStream.range(0, runs.length)
            .boxed()
            .sorted(Comparator.comparingInt(term -> runs[term]))
            .mapToInt(term -> term)
            .toArray();
    Arrays.setAll(starts, run -> (int) Arrays.stream(runs).filter(each -> each < run).count());
    features = new int[starts[LARGE_SLOTS.length]];
    Arrays.setAll(features, place -> terms.get(order[place]).features()[0]);
    lower = new double[order.length][];
    Arrays.setAll(lower, i -> new double[i + 1]);
    right = new double[order.length];
  }

  private static int runOf(ModelTerms.Term term) {
    int run = term.slots().length == 1 ? Arrays.binarySearch(LARGE_SLOTS, term.slots()[0]) : -1;
    return run < 0 ? LARGE_SLOTS.length : run;
  }

  void add(Derivatives patch, double[] residuals) {
    double[] x = patch.rows()[0];
    double[] y = patch.rows()[1];
    double[] z = patch.rows()[2];
    for (int i = 0; i < right.length; i++) {
      right[i] += x[i] * residuals[0] + y[i] * residuals[1] + z[i] * residuals[2];
    }
    waiting.add(patch);
    if (waiting.size() == TOGETHER) {
      addWaiting();
    }
  }

  private void addWaiting() {
    if (!waiting.isEmpty()) {
      addOtherTerms();
      addLargeSlots();
      waiting.clear();
    }
  }

  /** The cells where neither term belongs to a large slot. */
  private void addOtherTerms() {
    int first = features.length;
    double[][] values = new double[TOGETHER][order.length];
    for (int axis = 0; axis < 3; axis++) {
      for (int p = 0; p < waiting.size(); p++) {
        double[] row = waiting.get(p).rows()[axis];
        for (int i = first; i < order.length; i++) {
          values[p][i] = row[order[i]];
        }
      }
      for (int i = first; i < order.length; i++) {
        addMultiples(i, first, i + 1, values, values);
      }
    }
  }

  /** The remaining cells. */
  private void addLargeSlots() {
    double[][] values = new double[TOGETHER][features.length];
    for (int p = 0; p < waiting.size(); p++) {
      double[] all = waiting.get(p).features();
      for (int place = 0; place < features.length; place++) {
        values[p][place] = all[features[place]];
      }
    }
    double[][] factors = new double[TOGETHER][order.length];
    for (int run = 0; run < LARGE_SLOTS.length; run++) {
      for (int p = 0; p < waiting.size(); p++) {
        project(waiting.get(p), run, factors[p]);
      }
      for (int i = starts[run]; i < order.length; i++) {
        addMultiples(i, starts[run], Math.min(i + 1, starts[run + 1]), factors, values);
      }
    }
  }

  /** The products of a slot's effect with its own columns and all later ones. */
  private void project(Derivatives patch, int run, double[] products) {
    double[] x = patch.rows()[0];
    double[] y = patch.rows()[1];
    double[] z = patch.rows()[2];
    double[] effect = patch.bySlot()[LARGE_SLOTS[run]];
    for (int i = starts[run]; i < order.length; i++) {
      int term = order[i];
      products[i] = x[term] * effect[0] + y[term] * effect[1] + z[term] * effect[2];
    }
  }

  private void addMultiples(int i, int from, int to, double[][] factors, double[][] values) {
    double a = factors[0][i];
    double b = factors[1][i];
    double c = factors[2][i];
    double d = factors[3][i];
    if (a == 0 && b == 0 && c == 0 && d == 0) {
      return;
    }
    double[] row = lower[i];
    double[] p = values[0];
    double[] q = values[1];
    double[] r = values[2];
    double[] s = values[3];
    for (int k = from; k < to; k++) {
      row[k] += (a * p[k] + b * q[k]) + (c * r[k] + d * s[k]);
    }
  }

  /** Adds the other's sums to these, and returns these. */
  NormalEquations plus(NormalEquations other) {
    other.addWaiting();
    for (int i = 0; i < right.length; i++) {
      right[i] += other.right[i];
      for (int j = 0; j <= i; j++) {
        lower[i][j] += other.lower[i][j];
      }
    }
    return this;
  }

  /** The precision of the weights, under independent priors with these variances. */
  Cholesky precision(double[] priorVariances) {
    addWaiting();
    double[][] sum = new double[right.length][];
    Arrays.setAll(sum, i -> new double[i + 1]);
    for (int i = 0; i < sum.length; i++) {
      int one = order[i];
      double[] row = lower[i];
      for (int j = 0; j <= i; j++) {
        int other = order[j];
        sum[Math.max(one, other)][Math.min(one, other)] = row[j];
      }
      sum[one][one] += 1 / priorVariances[one];
    }
    return new Cholesky(sum);
  }

  /** The most probable weights, if the rows and residuals were taken at {@code from}. */
  double[] solve(Cholesky precision, double[] priorVariances, double[] from) {
    double[] step =
        precision.solve(
            IntStream.range(0, right.length)
                .mapToDouble(i -> right[i] - from[i] / priorVariances[i])
                .toArray());
    return IntStream.range(0, right.length).mapToDouble(i -> from[i] + step[i]).toArray();
  }
}
