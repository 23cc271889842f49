package org.isolume.core.roomlight;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.math.Boundary;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.report.Plot;

/**
 * What a change of light does to a display that was calibrated exactly (Greene, 2.1).
 *
 * @param black the display's own, in cd/m², as is {@code white}
 * @param reflection Rd, in cd/m² per lux
 */
public record DeviationMap(double black, double white, double reflection) {
  public static final int MAX_CALIBRATION_LUX = 300;
  public static final int MAX_CHANGE_LUX = 200;
  public static final int STEP_LUX = 10;

  private static final int LEVELS = 256;

  /**
   * Validates the white.
   *
   * @throws BadInputException if the reflection of 500 lux would take it above 4000 cd/m²
   */
  public DeviationMap {
    if (white + (MAX_CALIBRATION_LUX + MAX_CHANGE_LUX) * reflection > Gsdf.MAX_LUMINANCE) {
      throw new BadInputException(
          "A white of "
              + Text.number(white)
              + " cd/m² leaves the GSDF's range when room light is added.");
    }
  }

  /**
   * The emitted luminance (L) at each of 256 levels, in cd/m², when the display is calibrated at
   * this illuminance, in lux.
   *
   * @throws BadInputException if its reflection takes white above 4000 cd/m²
   */
  public double[] ownLight(double calibrationLux) {
    double light = calibrationLux * reflection;
    GsdfRange range = GsdfRange.between(black + light, white + light);
    return IntStream.range(0, LEVELS)
        .mapToDouble(i -> Math.max(0, range.luminanceAt(i / (LEVELS - 1.0)) - light))
        .toArray();
  }

  /**
   * A function from a change of illuminance, in lux, to the worst contrast error on 256 levels, as
   * a fraction. The change must be at least {@code -calibrationLux}.
   *
   * @throws BadInputException here or from the function, if white is taken above 4000 cd/m²
   */
  public DoubleUnaryOperator from(double calibrationLux) {
    double[] own = ownLight(calibrationLux);
    return change ->
        GrayResponse.of(
                Arrays.stream(own)
                    .map(level -> level + (calibrationLux + change) * reflection)
                    .toArray())
            .maxContrastError();
  }

  /**
   * The map as contours, with the region inside the limit shaded.
   *
   * @param limit the allowed contrast error, as a fraction
   */
  public Plot plot(double limit) {
    List<Plot.Series> lines = new ArrayList<>();
    List<Plot.Band> bands = new ArrayList<>();
    int[] colors = {Plot.MEASURED, Plot.GREEN, Plot.YELLOW, Plot.RED};
    double[] errors = {limit / 2, limit, 2 * limit, 3 * limit};
    for (int i = 0; i < errors.length; i++) {
      List<Plot.Point> upper = contour(errors[i], 1);
      List<Plot.Point> lower = contour(errors[i], -1);
      String label = Text.number(100 * errors[i]) + "%";
      lines.add(new Plot.Series(label, colors[i], Plot.Style.LINE, inside(upper)));
      lines.add(new Plot.Series("", colors[i], Plot.Style.LINE, inside(lower)));
      if (errors[i] == limit) {
        bands.add(new Plot.Band("within " + label, lower, upper));
      }
    }
    return new Plot(
        "Contrast error after a change of light",
        Plot.Axis.linear("Light at calibration (lux)"),
        Plot.Axis.linear("Change of light (lux)"),
        bands,
        lines);
  }

  private static List<Plot.Point> inside(List<Plot.Point> contour) {
    return contour.stream().filter(point -> Math.abs(point.y()) < MAX_CHANGE_LUX).toList();
  }

  private List<Plot.Point> contour(double error, int direction) {
    List<Plot.Point> points = new ArrayList<>();
    for (int lux = 0; lux <= MAX_CALIBRATION_LUX; lux += STEP_LUX) {
      DoubleUnaryOperator deviation = from(lux);
      DoublePredicate holds = change -> deviation.applyAsDouble(change) <= error;
      double edge = direction > 0 ? MAX_CHANGE_LUX : -Math.min(lux, MAX_CHANGE_LUX);
      points.add(new Plot.Point(lux, holds.test(edge) ? edge : Boundary.between(0, edge, holds)));
    }
    return points;
  }
}
