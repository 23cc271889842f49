package org.isolume.core.colorqa;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.jspecify.annotations.Nullable;

/** How pure the primaries stay as their level falls (Cheng, Wu and Badano). */
public final class PrimaryStability {
  /** The levels whose gamuts the paper draws. */
  public static final List<Integer> GAMUT_LEVELS = List.of(255, 40, 30, 20, 10);

  private static final int LEVELS = 256;
  private static final int FEWEST_MEASURED = 9;
  private static final List<Rgb> PRIMARIES =
      List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1));

  private final Xyz[][] light;
  private final double[][] curves = new double[3][];

  private PrimaryStability(Xyz[][] light, List<String> notes) {
    this.light = light;
    Matrix3 primaries =
        Matrix3.ofColumns(light[0][LEVELS - 1], light[1][LEVELS - 1], light[2][LEVELS - 1]);
    double scale =
        Arrays.stream(light)
            .mapToDouble(ramp -> Arrays.stream(ramp[LEVELS - 1].toArray()).sum())
            .reduce(1, (a, b) -> a * b);
    if (!(Math.abs(primaries.determinant()) > 0.005 * scale)) {
      throw new BadInputException(
          "Red, green and blue have nearly the same colour, so primary stability has no meaning.");
    }
    Matrix3 toMix = primaries.inverse();
    int dark = 0;
    for (int channel = 0; channel < 3; channel++) {
      curves[channel] = new double[LEVELS];
      for (int level = LEVELS - 1; level >= 0; level--) {
        if (light[channel][level].y() <= 0) {
          light[channel][level] = light[channel][level + 1];
          dark = Math.max(dark, level + 1);
        }
        double[] mix = toMix.apply(light[channel][level].toArray());
        curves[channel][level] = mix[channel] / (mix[0] + mix[1] + mix[2]);
      }
    }
    if (dark > 0) {
      notes.add(
          "Below level "
              + dark
              + " a primary gives no measurable light, and takes the colour of the next level that does.");
    }
  }

  public static PrimaryStability of(Display display, List<String> notes) {
    return new PrimaryStability(
        PRIMARIES.stream()
            .map(
                primary ->
                    IntStream.range(0, LEVELS)
                        .mapToDouble(level -> level / 255.0)
                        .mapToObj(
                            level ->
                                display.show(
                                    new Rgb(
                                        level * primary.red(),
                                        level * primary.green(),
                                        level * primary.blue())))
                        .toArray(Xyz[]::new))
            .toArray(Xyz[][]::new),
        notes);
  }

  /** Null unless each primary was read in colour at nine or more levels from black to full. */
  public static @Nullable PrimaryStability measured(Measurements measurements, List<String> notes) {
    List<Ramp> ramps =
        PRIMARIES.stream().map(primary -> Ramp.toward(primary, measurements)).toList();
    if (ramps.stream()
        .anyMatch(
            ramp ->
                !ramp.isWhole()
                    || ramp.steps().size() < FEWEST_MEASURED
                    || ramp.top().seenLuminance() == 0
                    || ramp.steps().stream().anyMatch(step -> step.seenXyz() == null))) {
      return null;
    }
    if (ramps.stream().anyMatch(ramp -> ramp.evenlySpaced(LEVELS) == null)) {
      notes.add(
          measurements.source()
              + ": the primaries were read at as few as "
              + ramps.stream().mapToInt(ramp -> ramp.steps().size()).min().orElseThrow()
              + " levels, and the rest of the 256 are interpolated.");
    }
    return new PrimaryStability(
        ramps.stream().map(PrimaryStability::everyLevel).toArray(Xyz[][]::new), notes);
  }

  private static Xyz[] everyLevel(Ramp ramp) {
    List<SeenReading> even = ramp.evenlySpaced(LEVELS);
    if (even != null) {
      return even.stream().map(SeenReading::seenXyz).toArray(Xyz[]::new);
    }
    List<ToneCurve> parts =
        IntStream.range(0, 3)
            .mapToObj(
                part ->
                    ToneCurve.through(
                        ramp.levels(),
                        ramp.steps().stream()
                            .mapToDouble(
                                step -> Objects.requireNonNull(step.seenXyz()).toArray()[part])
                            .toArray()))
            .toList();
    return IntStream.range(0, LEVELS)
        .mapToObj(
            level -> Xyz.of(parts.stream().mapToDouble(part -> part.at(level / 255.0)).toArray()))
        .toArray(Xyz[]::new);
  }

  /** The stability of red (0), green (1) or blue (2) at each level. */
  public List<Double> curve(int channel) {
    return Arrays.stream(curves[channel]).boxed().toList();
  }

  /** The area under the lowest curve. */
  public double auc() {
    return IntStream.range(0, LEVELS).mapToDouble(level -> at(level).min().orElseThrow()).sum()
        / LEVELS;
  }

  /** The area between the curves. */
  public double abc() {
    return IntStream.range(0, LEVELS).mapToDouble(level -> at(level).max().orElseThrow()).sum()
            / LEVELS
        - auc();
  }

  /** The colours of red, green and blue at a level. */
  public List<Chromaticity> gamut(int level) {
    return Arrays.stream(light).map(ramp -> ramp[level].chromaticity()).toList();
  }

  /** The area of the gamut in xy at a level, as a share of the full one. */
  public double areaShare(int level) {
    return area(gamut(level)) / area(gamut(LEVELS - 1));
  }

  private static double area(List<Chromaticity> corners) {
    Chromaticity a = corners.get(0);
    Chromaticity b = corners.get(1);
    Chromaticity c = corners.get(2);
    return Math.abs((b.x() - a.x()) * (c.y() - a.y()) - (c.x() - a.x()) * (b.y() - a.y())) / 2;
  }

  private DoubleStream at(int level) {
    return Arrays.stream(curves).mapToDouble(curve -> curve[level]);
  }
}
