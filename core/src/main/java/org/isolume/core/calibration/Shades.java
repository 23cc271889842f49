package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.qa.GrayTracking;

/** The grays and near-grays that a display offers at one bit depth. */
final class Shades {
  /** The u′v′ distance from white that a sub-pixel step may reach. Policies allow 0.01. */
  private static final double MAX_TINT = 0.0057;

  /** What a step may add where the display's own gray is further off than that. */
  private static final double ADDED_TINT = 0.0005;

  private static final int REACH = 3;

  private final ShadeSource display;
  private final int bits;
  private final int top;
  private final int spread;
  private final Map<Integer, List<Shade>> byLevel = new HashMap<>();

  Shades(ShadeSource display, int bits, boolean subPixel) {
    this.display = display;
    this.bits = bits;
    top = (1 << bits) - 1;
    spread = subPixel ? 2 : 0;
  }

  Shade gray(int level) {
    return shade(Rgb.ofLevels(level, level, level, bits));
  }

  /** The shades around a luminance that lie within the GSDF's range, nearest first. */
  List<Shade> near(double luminance) {
    int middle = (int) Math.round(display.gray().levelFor(luminance) * top);
    List<Shade> found = new ArrayList<>();
    for (int level = Math.max(0, middle - REACH); level <= Math.min(top, middle + REACH); level++) {
      found.addAll(byLevel.computeIfAbsent(level, this::startingAt));
    }
    double jnd = Gsdf.jnd(luminance);
    found.sort(Comparator.comparingDouble(shade -> Math.abs(shade.jnd() - jnd)));
    return found;
  }

  /** How far a shade is from the gray beside it, in u′v′. */
  double tint(Shade shade) {
    return shade.color().distanceTo(display.color(Rgb.gray(shade.drive().green())));
  }

  boolean isNeutral(Shade shade, Chromaticity white) {
    // The eye sees colour less as it gets darker, and no standard judges it below 5 cd/m². The
    // margin keeps a shade that is a little brighter than expected within the limit too.
    double darkness = Math.max(1, 0.97 * GrayTracking.DARKEST_JUDGED / shade.luminance());
    double own = display.color(Rgb.gray(shade.drive().green())).distanceTo(white);
    double allowed = Math.max(MAX_TINT * Math.min(3, darkness * darkness), own + ADDED_TINT);
    return shade.drive().isGray() || shade.color().distanceTo(white) <= allowed;
  }

  /** The shades whose lowest channel is at this level. */
  private List<Shade> startingAt(int level) {
    List<Shade> shades = new ArrayList<>();
    int high = Math.min(top, level + spread);
    for (int red = level; red <= high; red++) {
      for (int green = level; green <= high; green++) {
        for (int blue = level; blue <= high; blue++) {
          Rgb drive = Rgb.ofLevels(red, green, blue, bits);
          if (Math.min(red, Math.min(green, blue)) == level && display.allows(drive, bits)) {
            shades.add(shade(drive));
          }
        }
      }
    }
    shades.removeIf(
        shade -> shade.luminance() < Gsdf.MIN_LUMINANCE || shade.luminance() > Gsdf.MAX_LUMINANCE);
    return shades;
  }

  private Shade shade(Rgb drive) {
    double luminance = display.luminance(drive, bits);
    return new Shade(
        drive,
        luminance,
        Gsdf.jndOrFirst(Math.min(luminance, Gsdf.MAX_LUMINANCE)),
        display.color(drive));
  }
}
