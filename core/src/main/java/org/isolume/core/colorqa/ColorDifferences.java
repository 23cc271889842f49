package org.isolume.core.colorqa;

import java.util.Arrays;
import java.util.List;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** The mean and the worst of a set of CIEDE2000 differences (White Paper 44, 6.1 and 6.2). */
public record ColorDifferences(double mean, double max) {
  /** Compares two ways of getting connection-space XYZ for the same pixels. */
  public static ColorDifferences between(Display first, Display second, List<Rgb> pixels) {
    double[] all =
        pixels.parallelStream()
            .mapToDouble(
                pixel ->
                    Lab.of(first.show(pixel), Xyz.D50)
                        .deltaE2000(Lab.of(second.show(pixel), Xyz.D50)))
            .toArray();
    return new ColorDifferences(
        Arrays.stream(all).average().orElseThrow(), Arrays.stream(all).max().orElseThrow());
  }
}
