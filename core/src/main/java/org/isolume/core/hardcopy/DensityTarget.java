package org.isolume.core.hardcopy;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.math.MonotoneCurve;
import org.isolume.core.math.Smoother;

/** The densities that make a print follow the GSDF. */
public final class DensityTarget {
  private final Viewing viewing;
  private final double minDensity;
  private final double maxDensity;
  private final GsdfRange range;

  /**
   * The target between two optical densities.
   *
   * @throws BadInputException unless 0 ≤ minDensity &lt; maxDensity ≤ 6, and both give 0.05 to 4000
   *     cd/m² in this light
   */
  public DensityTarget(Viewing viewing, double minDensity, double maxDensity) {
    if (!(minDensity >= 0 && maxDensity > minDensity && maxDensity <= Densities.MAX_DENSITY)) {
      throw new BadInputException(
          "The densities must rise from the lowest to the highest, between 0 and "
              + Text.number(Densities.MAX_DENSITY)
              + ", and "
              + Text.number(minDensity)
              + " to "
              + Text.number(maxDensity)
              + " does not.");
    }
    this.viewing = viewing;
    this.minDensity = minDensity;
    this.maxDensity = maxDensity;
    range = new GsdfRange(jnd(maxDensity), jnd(minDensity));
  }

  /** The optical density for a P-Value from 0 (darkest) to 1 (PS3.14 eq. 7-4 and 7-5). */
  public double at(double pValue) {
    return pValue == 0
        ? maxDensity
        : pValue == 1 ? minDensity : viewing.density(range.luminanceAt(pValue));
  }

  /**
   * For each P-Value from 0 to the printer's top level, the level that prints nearest its target
   * luminance (PS3.14, D.3.3).
   */
  public List<Integer> table(Densities printer) {
    int top = printer.topLevel();
    double[] brightness = Arrays.stream(printer.densities()).map(density -> -density).toArray();
    double[] levels = printer.levels();
    boolean falls = printer.darkensWithLevel();
    MonotoneCurve curve =
        new MonotoneCurve(levels, Smoother.rising(falls ? printer.densities() : brightness));
    int sign = falls ? 1 : -1;
    return IntStream.rangeClosed(0, top)
        .mapToObj(
            p -> {
              double wanted = at((double) p / top);
              int below =
                  (int) Math.min(levels[levels.length - 1] - 1, curve.inverse(sign * wanted));
              DoubleUnaryOperator miss =
                  level ->
                      Math.abs(
                          viewing.luminance(sign * curve.at(level)) - viewing.luminance(wanted));
              return miss.applyAsDouble(below) <= miss.applyAsDouble(below + 1) ? below : below + 1;
            })
        .toList();
  }

  private double jnd(double density) {
    double luminance = viewing.luminance(density);
    if (luminance < Gsdf.MIN_LUMINANCE || luminance > Gsdf.MAX_LUMINANCE) {
      throw new BadInputException(
          "In this light a density of "
              + Text.number(density)
              + " is "
              + Text.number(luminance)
              + " cd/m², outside the GSDF's range of 0.05 to 4000.");
    }
    return Gsdf.jnd(luminance);
  }
}
