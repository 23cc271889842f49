package org.isolume.core.qa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.FDistribution;
import org.isolume.core.BadInputException;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.report.Plot;

/** The JNDs in each interval between grays, and the FIT and LUM measures of PS3.14 annex C. */
public final class JndIntervals {
  private static final int MAX_ORDER = 3;

  /** 5% in all, shared between the three orders. */
  private static final double SIGNIFICANCE = 0.05 / MAX_ORDER;

  /** Without noise any bend is significant, so one below this share of the mean is not counted. */
  private static final double NEGLIGIBLE = 0.005;

  private final double[] positions;
  private final double[] jnds;
  private final double mean;
  private final double[] fitted;
  private final List<Double> pValues = new ArrayList<>();
  private final int order;

  /**
   * Fits the intervals. Uneven ones are scaled to their mean width.
   *
   * @param levels strictly rising, in any unit
   * @param seen L′ at each level, in cd/m²
   * @throws BadInputException for fewer than 6 levels, or a luminance above 4000 cd/m²
   */
  public JndIntervals(double[] levels, double[] seen) {
    int count = levels.length - 1;
    if (count < MAX_ORDER + 2) {
      throw new BadInputException("FIT and LUM need at least 6 levels, not " + levels.length + ".");
    }
    double width = (levels[count] - levels[0]) / count;
    positions =
        IntStream.range(0, count).mapToDouble(i -> (levels[i] + levels[i + 1]) / 2).toArray();
    jnds =
        IntStream.range(0, count)
            .mapToDouble(
                i ->
                    (Gsdf.jndOrFirst(seen[i + 1]) - Gsdf.jndOrFirst(seen[i]))
                        * width
                        / (levels[i + 1] - levels[i]))
            .toArray();
    mean = Arrays.stream(jnds).average().orElseThrow();
    List<double[]> basis = orthonormalPolynomials(positions);
    double[] residuals = jnds.clone();
    basis.forEach(term -> remove(term, residuals));
    int freedom = count - MAX_ORDER - 1;
    double variance = Math.max(1e-24, dot(residuals, residuals) / freedom);
    FDistribution distribution = new FDistribution(1, freedom);
    int highest = 0;
    for (int k = 1; k <= MAX_ORDER; k++) {
      double size = dot(basis.get(k), jnds);
      double p = 1 - distribution.cumulativeProbability(size * size / variance);
      pValues.add(p);
      if (p < SIGNIFICANCE && Math.abs(size) / Math.sqrt(count) > NEGLIGIBLE * Math.abs(mean)) {
        highest = k;
      }
    }
    order = highest;
    double[] rest = jnds.clone();
    basis.subList(0, order + 1).forEach(term -> remove(term, rest));
    fitted = IntStream.range(0, count).mapToDouble(i -> jnds[i] - rest[i]).toArray();
  }

  /** The number of intervals, one less than the levels. */
  public int count() {
    return jnds.length;
  }

  /** The mean number of JNDs in an interval. */
  public double mean() {
    return mean;
  }

  /** FIT: the order, from 0 to 3, of the polynomial that describes the intervals. Zero passes. */
  public int order() {
    return order;
  }

  /** The F-tests' probabilities, from 0 to 1, for the first, second and third order. */
  public List<Double> pValues() {
    return List.copyOf(pValues);
  }

  /** LUM: the root mean square error about the horizontal line, in JNDs. */
  public double lum() {
    return Math.sqrt(
        Arrays.stream(jnds).map(each -> (each - mean) * (each - mean)).sum() / (jnds.length - 1));
  }

  /** As figure C-1. The levels are multiplied by {@code scale}. */
  public Plot plot(double scale) {
    return new Plot(
        "JNDs in each interval",
        Plot.Axis.linear("Level"),
        Plot.Axis.linear("JNDs"),
        List.of(),
        List.of(
            new Plot.Series("Intervals", Plot.MEASURED, Plot.Style.POINTS, points(jnds, scale)),
            new Plot.Series(
                "Fit of order " + order,
                order == 0 ? Plot.GREEN : Plot.RED,
                Plot.Style.LINE,
                points(fitted, scale))));
  }

  private List<Plot.Point> points(double[] values, double scale) {
    return IntStream.range(0, values.length)
        .mapToObj(i -> new Plot.Point(scale * positions[i], values[i]))
        .toList();
  }

  private static List<double[]> orthonormalPolynomials(double[] x) {
    List<double[]> basis = new ArrayList<>();
    for (int k = 0; k <= MAX_ORDER; k++) {
      int power = k;
      double[] term =
          Arrays.stream(x)
              .map(each -> Math.pow((each - x[0]) / (x[x.length - 1] - x[0]) - 0.5, power))
              .toArray();
      basis.forEach(lower -> remove(lower, term));
      double length = Math.sqrt(dot(term, term));
      basis.add(Arrays.stream(term).map(each -> each / length).toArray());
    }
    return basis;
  }

  private static void remove(double[] unit, double[] from) {
    double share = dot(unit, from);
    Arrays.setAll(from, i -> from[i] - share * unit[i]);
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }
}
