package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;

/**
 * A table that makes a display follow the GSDF.
 *
 * @param expected for each of the 256 inputs, the drive and what should be seen for it
 * @param subPixel whether channels may be a level or two apart
 */
public record GsdfCalibration(
    List<SeenReading> expected, int bits, boolean subPixel, List<String> notes) {
  /**
   * @param plainRounding keeps R = G = B even where the readings would allow sub-pixel steps
   */
  public static GsdfCalibration build(
      Measurements measurements, LuminanceGoal goal, int bits, boolean plainRounding) {
    List<String> notes = new ArrayList<>();
    NearGray display = TableReadings.fit(measurements, notes);
    boolean subPixel = display.isPerChannel() && !plainRounding;
    if (!display.isPerChannel() && !plainRounding) {
      notes.add(
          "The readings do not show the channels apart, so the table is rounded to plain grays (R = G = B).");
    }
    if (subPixel && !display.hasColor()) {
      notes.add(
          "The readings hold no colour, so the tint of sub-pixel steps was limited as for sRGB primaries.");
    }
    return choose(display, goal, bits, subPixel, notes);
  }

  /**
   * The table for a display that is known in colour.
   *
   * @param notes those to begin with
   */
  public static GsdfCalibration of(
      Display display, LuminanceGoal goal, int bits, boolean plainRounding, List<String> notes) {
    return choose(new ModelShades(display), goal, bits, !plainRounding, new ArrayList<>(notes));
  }

  /** The fit that {@link #build} chooses from. It holds only on and beside the gray axis. */
  public static Display nearGray(Measurements measurements) {
    NearGray fit = TableReadings.fit(measurements, new ArrayList<>());
    return drive -> fit.color(drive).withLuminance(fit.luminance(drive, 16));
  }

  private static GsdfCalibration choose(
      ShadeSource display, LuminanceGoal goal, int bits, boolean subPixel, List<String> notes) {
    if (bits < 8 || bits > 16) {
      throw new BadInputException("A table has 8 to 16 bits, not " + bits + ".");
    }
    Shades shades = new Shades(display, bits, subPixel);
    Shade darkest = shades.gray(0);
    Shade brightest = shades.gray((int) Math.round(display.brightestLevel() * ((1 << bits) - 1)));
    LuminanceGoal.Range range = goal.within(darkest.luminance(), brightest.luminance(), notes);
    Shade white = range.white() == brightest.luminance() ? brightest : end(shades, range.white());
    Shade black = range.black() == darkest.luminance() ? darkest : end(shades, range.black());
    if (white.jnd() <= black.jnd()) {
      throw new BadInputException(
          "At "
              + bits
              + " bits the display has no steps between "
              + Text.number(range.black())
              + " and "
              + Text.number(range.white())
              + " cd/m².");
    }
    List<Shade> table =
        subPixel ? EvenSteps.between(black, white, shades) : nearest(black, white, shades);
    List<SeenReading> expected = new ArrayList<>();
    for (Shade shade : table) {
      expected.add(
          new SeenReading(
              shade.drive(),
              shade.luminance(),
              display.hasColor() ? shade.color().withLuminance(shade.luminance()) : null,
              expected.size() + 1));
    }
    return new GsdfCalibration(List.copyOf(expected), bits, subPixel, List.copyOf(notes));
  }

  public VideoLut table() {
    return new VideoLut(expected.stream().map(SeenReading::drive).toList());
  }

  /** The response to expect at 18, 52 or 256 levels. */
  public GrayResponse expectedResponse(int levels) {
    return GrayResponse.of(
        IntStream.range(0, levels)
            .mapToDouble(i -> expected.get(i * 255 / (levels - 1)).seenLuminance())
            .toArray());
  }

  /** Every other gray is judged against the ends, so they give up a JND before they take a tint. */
  private static Shade end(Shades shades, double luminance) {
    double jnd = Gsdf.jnd(luminance);
    return shades.near(luminance).stream()
        .min(
            Comparator.comparingDouble(
                shade -> Math.hypot(shade.jnd() - jnd, shades.tint(shade) / tintPerJnd(luminance))))
        .orElseThrow();
  }

  private static double tintPerJnd(double luminance) {
    return luminance < GrayTracking.DARKEST_JUDGED ? 0.05 : 0.001;
  }

  /** PS3.14 D.1.3. */
  private static List<Shade> nearest(Shade black, Shade white, Shades shades) {
    GsdfRange range = new GsdfRange(black.jnd(), white.jnd());
    return IntStream.range(0, 256)
        .mapToObj(
            input ->
                input == 0
                    ? black
                    : input == 255 ? white : shades.near(range.luminanceAt(input / 255.0)).get(0))
        .toList();
  }
}
