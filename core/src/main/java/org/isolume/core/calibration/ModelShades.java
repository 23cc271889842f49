package org.isolume.core.calibration;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;

/** The shades of a display that is known in colour. Like a link, it uses grays up to their peak. */
final class ModelShades implements ShadeSource {
  private static final int STEPS = 4 * 255;

  private final Display display;
  private final Map<Rgb, Xyz> lights = new HashMap<>();
  private final ToneCurve gray;
  private final double brightestLevel;

  ModelShades(Display display) {
    this.display = display;
    double[] levels =
        IntStream.rangeClosed(0, STEPS).mapToDouble(i -> (double) i / STEPS).toArray();
    double[] highest = new double[levels.length];
    int peak = 0;
    for (int i = 0; i < levels.length; i++) {
      double luminance = display.show(Rgb.gray(levels[i])).y();
      highest[i] = Math.max(luminance, highest[peak]);
      peak = highest[i] > highest[peak] ? i : peak;
    }
    gray = ToneCurve.through(levels, highest);
    brightestLevel = levels[peak];
  }

  @Override
  public ToneCurve gray() {
    return gray;
  }

  @Override
  public double brightestLevel() {
    return brightestLevel;
  }

  @Override
  public boolean hasColor() {
    return true;
  }

  @Override
  public double luminance(Rgb drive, int bits) {
    return light(drive).y();
  }

  @Override
  public Chromaticity color(Rgb drive) {
    Xyz light = light(drive);
    return light.y() > 0 ? light.chromaticity() : Chromaticity.D65;
  }

  private Xyz light(Rgb drive) {
    return lights.computeIfAbsent(drive, display::show);
  }
}
