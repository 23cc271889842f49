package org.isolume.core.targets;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.profile.Link;
import org.isolume.core.profile.Samples;
import org.jspecify.annotations.Nullable;

/**
 * A display taken to a target.
 *
 * @param link from pixel to drive
 * @param aim what each pixel should look like, which for sRGB may be out of the display's reach
 */
public record Calibration(Link link, Display aim) {
  /** The GSDF on plain grays, for which the display need only be known on its gray axis. */
  public static Calibration gray(Display display, LuminanceGoal goal, List<String> notes) {
    Link link = Link.ofCurves(gsdfCurves(GrayAxis.plain(display), goal, notes));
    return new Calibration(link, link.on(display));
  }

  /**
   * @param tables the same display, for its inverse and its speed
   * @param white null keeps the colour of the display's own white
   */
  public static Calibration of(
      Target target,
      Display display,
      DisplayTables tables,
      @Nullable Chromaticity white,
      LuminanceGoal goal,
      List<String> notes) {
    GrayAxis axis =
        white == null && target != Target.SRGB
            ? GrayAxis.plain(display)
            : GrayAxis.neutral(
                display, tables, white == null ? tables.white().chromaticity() : white);
    if (target == Target.SRGB) {
      return srgb(axis, tables, axis.range(goal, notes));
    }
    Link link = Link.ofCurves(gsdfCurves(axis, goal, notes));
    if (target == Target.CSDF) {
      link = new Link(new Csdf(link.on(display)), link.curves());
    }
    return new Calibration(link, link.on(tables));
  }

  /** The 256 grays, rounded to a bit depth, and what the display should show for them. */
  public List<SeenReading> grays(Display display, int bits) {
    return IntStream.range(0, 256)
        .mapToObj(
            input -> {
              Rgb drive = link.apply(Rgb.gray(input / 255.0)).rounded(bits);
              Xyz light = display.show(drive);
              return new SeenReading(drive, light.y(), light, input + 1);
            })
        .toList();
  }

  private static List<Samples> gsdfCurves(GrayAxis axis, LuminanceGoal goal, List<String> notes) {
    LuminanceGoal.Range range = axis.range(goal, notes);
    GsdfRange gsdf = GsdfRange.between(range.black(), range.white());
    return axis.curves(
        pixel -> pixel == 0 ? range.black() : pixel == 1 ? range.white() : gsdf.luminanceAt(pixel));
  }

  /** sRGB, adapted to the white and set on top of the black. */
  private static Calibration srgb(GrayAxis axis, DisplayTables tables, LuminanceGoal.Range range) {
    Xyz black = axis.lightAt(range.black());
    Xyz span = axis.lightAt(range.white()).minus(black);
    Matrix3 toLight =
        Bradford.adaptation(Chromaticity.D65.withLuminance(1), span).times(Srgb.TO_XYZ);
    Samples tone = Samples.of(Srgb::decode);
    Display aim =
        pixel ->
            Xyz.of(
                    toLight.apply(
                        tone.at(pixel.red()), tone.at(pixel.green()), tone.at(pixel.blue())))
                .plus(black);
    List<Samples> curves = axis.curves(pixel -> black.y() + span.y() * Srgb.decode(pixel));
    UnaryOperator<double[]> warp =
        pixel -> {
          Rgb color = new Rgb(pixel[0], pixel[1], pixel[2]);
          if (color.isGray()) {
            return pixel;
          }
          double[] drive = tables.driveFor(aim.show(color)).toArray();
          return new double[] {
            curves.get(0).inverse(drive[0]),
            curves.get(1).inverse(drive[1]),
            curves.get(2).inverse(drive[2])
          };
        };
    return new Calibration(new Link(warp, curves), aim);
  }
}
