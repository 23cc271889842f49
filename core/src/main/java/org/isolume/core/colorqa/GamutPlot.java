package org.isolume.core.colorqa;

import java.util.List;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.report.Plot;

/** A display's gamut beside sRGB's, in the CIE 1976 diagram. */
public final class GamutPlot {
  private static final List<Rgb> CORNERS =
      List.of(
          new Rgb(1, 0, 0),
          new Rgb(1, 1, 0),
          new Rgb(0, 1, 0),
          new Rgb(0, 1, 1),
          new Rgb(0, 0, 1),
          new Rgb(1, 0, 1),
          new Rgb(1, 0, 0));

  private GamutPlot() {}

  public static Plot of(Display measured, Display calibrated) {
    Display srgb = pixel -> Xyz.of(Srgb.TO_XYZ.apply(pixel.toArray()));
    return new Plot(
        "Gamut",
        Plot.Axis.linear("u′"),
        Plot.Axis.linear("v′"),
        List.of(),
        List.of(
            new Plot.Series("sRGB", Plot.TARGET, Plot.Style.DASHED, points(srgb, CORNERS)),
            new Plot.Series("As measured", Plot.YELLOW, Plot.Style.LINE, points(measured, CORNERS)),
            new Plot.Series(
                "Calibrated, with white",
                Plot.MEASURED,
                Plot.Style.LINE_AND_POINTS,
                points(calibrated, CORNERS)),
            new Plot.Series(
                "", Plot.MEASURED, Plot.Style.POINTS, points(calibrated, List.of(Rgb.WHITE)))));
  }

  private static List<Plot.Point> points(Display display, List<Rgb> pixels) {
    return pixels.stream()
        .map(pixel -> display.show(pixel).chromaticity())
        .map(color -> new Plot.Point(color.u(), color.v()))
        .toList();
  }
}
