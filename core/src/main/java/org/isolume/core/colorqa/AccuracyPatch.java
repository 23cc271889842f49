package org.isolume.core.colorqa;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;

/**
 * One of the fixed sRGB patches on which colour accuracy is judged. Stored results are judged again
 * from their readings, so the set must not change.
 */
public record AccuracyPatch(String name, Group group, Rgb pixel) {
  public enum Group {
    GRAY,
    COLOR,
    STAIN
  }

  /**
   * Optical densities in red, green and blue for one unit of stain: haematoxylin and eosin as in
   * ImageJ's colour deconvolution, and DAB as in Ruifrok and Johnston (2001).
   */
  private static final double[] HAEMATOXYLIN = {0.644, 0.717, 0.267};

  private static final double[] EOSIN = {0.093, 0.954, 0.283};
  private static final double[] DAB = {0.27, 0.57, 0.78};

  /** The 18 TG18 grays, six hues in three forms, and 20 stains. */
  public static final List<AccuracyPatch> ALL = all();

  private static List<AccuracyPatch> all() {
    List<AccuracyPatch> all = new ArrayList<>();
    for (int level = 0; level <= 255; level += 15) {
      all.add(new AccuracyPatch("gray " + level, Group.GRAY, Rgb.gray(level / 255.0)));
    }
    addHues("", 255, 0, all);
    addHues("pale ", 225, 135, all);
    addHues("dark ", 135, 45, all);
    for (double amount : new double[] {0.15, 0.4, 0.7, 1.1}) {
      all.add(stain("haematoxylin " + Text.number(amount), amount, 0, 0));
    }
    for (double amount : new double[] {0.05, 0.12, 0.25, 0.45, 0.8}) {
      all.add(stain("eosin " + Text.number(amount), 0, amount, 0));
    }
    double[][] mixtures = {
      {0.05, 0.05}, {0.1, 0.2}, {0.15, 0.45}, {0.25, 0.1},
      {0.3, 0.3}, {0.5, 0.2}, {0.6, 0.5}, {0.9, 0.3}
    };
    for (double[] amounts : mixtures) {
      String name = "H&E " + Text.number(amounts[0]) + " + " + Text.number(amounts[1]);
      all.add(stain(name, amounts[0], amounts[1], 0));
    }
    for (double amount : new double[] {0.2, 0.5, 1}) {
      all.add(stain("DAB " + Text.number(amount), 0, 0, amount));
    }
    return List.copyOf(all);
  }

  private static void addHues(String form, int high, int low, List<AccuracyPatch> all) {
    // Bit 0 of the index is red, bit 1 green and bit 2 blue.
    List<String> hues = List.of("", "red", "green", "yellow", "blue", "magenta", "cyan");
    for (int hue = 1; hue < hues.size(); hue++) {
      Rgb pixel =
          Rgb.ofLevels(
              (hue & 1) == 0 ? low : high,
              (hue & 2) == 0 ? low : high,
              (hue & 4) == 0 ? low : high,
              8);
      all.add(new AccuracyPatch(form + hues.get(hue), Group.COLOR, pixel));
    }
  }

  /** The Beer-Lambert law on pixel values, as colour deconvolution applies it. */
  private static AccuracyPatch stain(String name, double haematoxylin, double eosin, double dab) {
    int[] levels = new int[3];
    for (int i = 0; i < 3; i++) {
      double density = haematoxylin * HAEMATOXYLIN[i] + eosin * EOSIN[i] + dab * DAB[i];
      levels[i] = (int) Math.round(255 * StrictMath.pow(10, -density));
    }
    return new AccuracyPatch(name, Group.STAIN, Rgb.ofLevels(levels[0], levels[1], levels[2], 8));
  }
}
