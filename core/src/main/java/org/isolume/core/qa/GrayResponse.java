package org.isolume.core.qa;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;

/**
 * How evenly spaced grays compare with the GSDF between their own black and white. Errors are
 * fractions: 0.1 is 10%.
 */
public record GrayResponse(List<Step> steps) {
  /** The numbers of levels that the standards test at. */
  public static final List<Integer> LEVEL_COUNTS = List.of(18, 52, 256);

  /**
   * The step from one gray to the next.
   *
   * @param jnd the target's index in the middle of the step
   * @param contrast ΔL/L for each JND of the target (TG18's δ)
   */
  public record Step(double jnd, double contrast, double targetContrast, double jndStepError) {
    /** The signed error as a fraction: negative if the step has less contrast than the target. */
    public double contrastError() {
      return contrast / targetContrast - 1;
    }
  }

  /**
   * The response of two or more evenly spaced grays.
   *
   * @param seen L′ in cd/m², from black to white. White must be above both black and 0.05 cd/m², or
   *     the errors mean nothing; that is not checked
   * @throws BadInputException if a luminance is above 4000 cd/m², or NaN
   */
  public static GrayResponse of(double[] seen) {
    int count = seen.length - 1;
    GsdfRange range = GsdfRange.between(seen[0], seen[count]);
    double jndsPerStep = range.jndCount() / count;
    double[] jnds = Arrays.stream(seen).map(Gsdf::jndOrFirst).toArray();
    return new GrayResponse(
        IntStream.range(0, count)
            .mapToObj(
                i ->
                    new Step(
                        range.jndAt((i + 0.5) / count),
                        contrast(seen[i], seen[i + 1]) / jndsPerStep,
                        contrast(
                                range.luminanceAt((double) i / count),
                                range.luminanceAt((i + 1.0) / count))
                            / jndsPerStep,
                        (jnds[i + 1] - jnds[i]) / jndsPerStep - 1))
            .toList());
  }

  /** The largest absolute contrast error, as a fraction (TG18's κδ). */
  public double maxContrastError() {
    return steps.stream().mapToDouble(step -> Math.abs(step.contrastError())).max().orElseThrow();
  }

  /**
   * The largest absolute JND step error, as a fraction (TG270's ΔJND per level, and White Paper 44,
   * 7.1).
   */
  public double maxJndStepError() {
    return steps.stream().mapToDouble(step -> Math.abs(step.jndStepError())).max().orElseThrow();
  }

  private static double contrast(double low, double high) {
    return low == high ? 0 : 2 * (high - low) / (high + low);
  }
}
