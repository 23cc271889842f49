package org.isolume.core.colorqa;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.color.Rgb;

/** Evenly spaced points of the RGB cube. */
public final class ColorCube {
  private ColorCube() {}

  /** Blue runs fastest. */
  public static List<Rgb> points(int levels) {
    double top = levels - 1;
    List<Rgb> points = new ArrayList<>(levels * levels * levels);
    for (int red = 0; red < levels; red++) {
      for (int green = 0; green < levels; green++) {
        for (int blue = 0; blue < levels; blue++) {
          points.add(new Rgb(red / top, green / top, blue / top));
        }
      }
    }
    return points;
  }
}
