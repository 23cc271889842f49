package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.jspecify.annotations.Nullable;

/** A display as its colour readings describe it, room light included. */
public final class DisplayModel implements Display {
  /** With fewer colours off the gray axis, withheld patches say nothing about colour. */
  private static final int MIN_COLORS_TO_VALIDATE = 12;

  /** A patch is an outlier beyond this CIEDE2000 error plus a multiple of the median. */
  private static final double OUTLIER = 3;

  private static final double OUTLIER_MEDIANS = 6;

  /** With this many mixed colours the remainder gets polynomials of a higher degree. */
  private static final int MANY_MIXTURES = 300;

  /** White falls short of its primaries' sum by less than this share on an LCD. */
  private static final double DIMMED = 0.04;

  private final FittedDisplay fitted;
  private final ChannelResponses channels;
  private final @Nullable Double expectedError;
  private final List<String> notes;

  private DisplayModel(List<Patch> patches) {
    Matrix3 primaries = ChannelResponses.primariesOf(patches);
    long mixtures = mixtures(patches);
    ResponseFit gray =
        ResponseFit.ofGrays(patches.stream().filter(patch -> patch.drive().isGray()).toList());
    fitted =
        new FittedDisplay(
            ResponseFit.inColor(gray, patches, primaries, mixtures < MANY_MIXTURES ? 4 : 5), gray);
    channels = new ChannelResponses(fitted, primaries);
    Xyz white = Patch.lightAt(Rgb.WHITE, patches);
    List<String> said = new ArrayList<>();
    Set<Patch> outliers = outliers(patches, white, said);
    long colors = patches.stream().filter(patch -> !patch.drive().isGray()).count();
    expectedError =
        colors < MIN_COLORS_TO_VALIDATE
            ? null
            : fitted.withheld().stream()
                .filter(each -> !outliers.contains(each.patch()))
                .mapToDouble(each -> each.errorIn(white))
                .average()
                .orElse(0);
    said.addAll(fitted.notes());
    said.addAll(dependenceOnPicture(patches));
    if (mixtures < MIN_COLORS_TO_VALIDATE) {
      said.add(
          "Few mixed colours were measured, so the model takes them from the primaries and the grays, and their error is unknown. 'isolume patches' proposes a fuller set.");
    }
    notes = List.copyOf(said);
  }

  /** Whether there are enough mixed colours to learn how the channels affect each other. */
  public static boolean hasMixedColors(Measurements measurements) {
    return mixtures(patches(measurements)) >= MIN_COLORS_TO_VALIDATE;
  }

  /** Whether the readings hold colour for the grays, and for colours that span the cube. */
  public static boolean canFit(Measurements measurements) {
    List<Patch> patches = patches(measurements);
    double[] spread = new double[9];
    for (Patch patch : patches) {
      double[] drive = patch.drive().toArray();
      Arrays.setAll(
          spread,
          i ->
              spread[i]
                  + drive[i / 3] * drive[i % 3] * (patch.drive().isGray() ? 0 : saturation(drive)));
    }
    if (new Matrix3(spread).determinant() < 0.1
        || patches.stream().filter(Patch::isAnchor).count() < 2
        || patches.stream().filter(patch -> patch.drive().isGray()).count() < 5) {
      return false;
    }
    // A monochrome display gives the same colour for every channel.
    Xyz white = Patch.lightAt(Rgb.WHITE, patches);
    return white.x() > 0
        && white.z() > 0
        && white.y() > Patch.lightAt(Rgb.BLACK, patches).y()
        && ChannelResponses.primariesOf(patches).determinant()
            > 0.01 * white.x() * white.y() * white.z();
  }

  /**
   * @throws BadInputException unless {@link #canFit}
   */
  public static DisplayModel fit(Measurements measurements) {
    Ramp.gray(measurements);
    if (!canFit(measurements)) {
      throw new BadInputException(
          measurements.source()
              + ": a colour calibration needs colour readings (Y,x,y or X,Y,Z) of black, white, a gray ramp and"
              + " distinct red, green and blue. 'isolume patches' lists what to measure.");
    }
    return new DisplayModel(patches(measurements));
  }

  /** The same display, with what the readings leave open. */
  public FittedDisplay fitted() {
    return fitted;
  }

  @Override
  public Xyz show(Rgb drive) {
    return fitted.show(drive);
  }

  /** The drive that gives this light, or for light outside the gamut a drive on its surface. */
  public Rgb driveFor(Xyz light) {
    return Inverse.find(fitted, channels, light);
  }

  /**
   * The mean CIEDE2000 error on a patch left out of the fit; null when too few colours were
   * measured.
   */
  public @Nullable Double expectedError() {
    return expectedError;
  }

  /** What was left out or assumed. */
  public List<String> notes() {
    return notes;
  }

  /** The patches that the fit gave next to no weight, and misses visibly. */
  private Set<Patch> outliers(List<Patch> patches, Xyz white, List<String> said) {
    double[] errors =
        patches.stream().mapToDouble(patch -> patch.errorOf(fitted, white)).sorted().toArray();
    double limit = OUTLIER + OUTLIER_MEDIANS * errors[errors.length / 2];
    List<Patch> outliers =
        patches.stream()
            .filter(patch -> !patch.isAnchor() && patch.errorOf(fitted, white) > limit)
            .toList();
    if (!outliers.isEmpty()) {
      said.add(
          "The colour model leaves out "
              + outliers.size()
              + " of the readings, which contradict the rest: row "
              + outliers.stream()
                  .limit(20)
                  .map(patch -> String.valueOf(patch.row()))
                  .collect(Collectors.joining(", "))
              + (outliers.size() > 20 ? " and more." : "."));
    }
    return Set.copyOf(outliers);
  }

  /** The readings that have colour, with repeats averaged. */
  private static List<Patch> patches(Measurements measurements) {
    List<Patch> readings = new ArrayList<>();
    for (SeenReading reading : measurements.seen()) {
      Xyz light = reading.seenXyz();
      if (light != null) {
        readings.add(new Patch(reading.drive(), light, reading.row(), 1));
      }
    }
    return Patch.averaged(readings);
  }

  /** A sentence if white is clearly dimmer than its three primaries together, or none. */
  private static List<String> dependenceOnPicture(List<Patch> patches) {
    double black = Patch.lightAt(Rgb.BLACK, patches).y();
    double[] primaries =
        patches.stream()
            .filter(Patch::isPrimary)
            .mapToDouble(patch -> patch.light().y() - black)
            .toArray();
    double loss =
        1 - (Patch.lightAt(Rgb.WHITE, patches).y() - black) / Arrays.stream(primaries).sum();
    if (primaries.length < 3 || loss < DIMMED) {
      return List.of();
    }
    return List.of(
        Text.format(
            "The display's brightness seems to depend on the picture, as an OLED's does when it limits its power: white is %.0f%% dimmer than red, green and blue together. No profile can hold that. Lower the brightness or turn off its limiter and dynamic contrast, and measure again.",
            100 * loss));
  }

  private static long mixtures(List<Patch> patches) {
    return patches.stream().filter(DisplayModel::isMixture).count();
  }

  private static double saturation(double[] drive) {
    return Math.max(drive[0], Math.max(drive[1], drive[2]))
        - Math.min(drive[0], Math.min(drive[1], drive[2]));
  }

  private static boolean isMixture(Patch patch) {
    double[] drive = patch.drive().toArray();
    return saturation(drive) > 0.1 && Arrays.stream(drive).filter(level -> level > 0).count() > 1;
  }
}
