package org.isolume.core.camera;

import java.util.Collections;
import java.util.List;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.readings.ChartFile;

/**
 * The true colours of a chart's patches.
 *
 * @param colors in reading order, adapted to {@link #WHITE}
 * @param light what the chart was lit by, or for a measured lamp the illuminant nearest to it
 */
public record Chart(List<Xyz> colors, Illuminant light) {
  /** D65, under which all colours are compared. */
  public static final Xyz WHITE = Srgb.TO_XYZ.apply(new Xyz(1, 1, 1));

  static final int COLUMNS = 6;
  static final int ROWS = 4;
  static final int PATCHES = COLUMNS * ROWS;

  private static final Matrix3 TO_SRGB = Srgb.TO_XYZ.inverse();

  public Chart {
    colors = List.copyOf(colors);
    if (colors.size() != PATCHES) {
      throw new IllegalArgumentException("A chart has 24 patches, not " + colors.size());
    }
  }

  /** Spectra are seen in the light. Lab and XYZ can only be adapted from their own white. */
  public static Chart of(ChartFile file, Illuminant light, Illuminant referenceWhite) {
    return of(file, (ChartLight) light, referenceWhite);
  }

  /** The same in any light. */
  public static Chart of(ChartFile file, ChartLight light, Illuminant referenceWhite) {
    Xyz white = (file.kind() == ChartFile.Kind.SPECTRA ? light : referenceWhite).white();
    Matrix3 adaptation = Bradford.adaptation(white, WHITE);
    return new Chart(
        file.patches().stream()
            .map(
                values ->
                    switch (file.kind()) {
                      case SPECTRA ->
                          light.reflectedBy(nm -> between(file.wavelengths(), values, nm));
                      case LAB -> new Lab(values[0], values[1], values[2]).toXyz(white);
                      case XYZ -> Xyz.of(values);
                    })
            .map(adaptation::apply)
            .toList(),
        Illuminant.nearest(light));
  }

  /** A1 to D6. */
  static String name(int patch) {
    return "" + (char) ('A' + patch / COLUMNS) + (patch % COLUMNS + 1);
  }

  /** Encoded, and clipped to the gamut. */
  static double[] toSrgb(Xyz color) {
    double[] rgb = TO_SRGB.apply(color.toArray());
    for (int c = 0; c < 3; c++) {
      rgb[c] = Srgb.encode(Math.max(0, Math.min(1, rgb[c])));
    }
    return rgb;
  }

  /** Straight lines between the bands, and level beyond the ends as CIE 15 advises. */
  static double between(List<Double> wavelengths, double[] values, double nanometres) {
    int found = Collections.binarySearch(wavelengths, nanometres);
    int above = -found - 1;
    if (found >= 0 || above == 0 || above == values.length) {
      return values[found >= 0 ? found : Math.max(0, above - 1)];
    }
    double share =
        (nanometres - wavelengths.get(above - 1))
            / (wavelengths.get(above) - wavelengths.get(above - 1));
    return values[above - 1] + share * (values[above] - values[above - 1]);
  }
}
