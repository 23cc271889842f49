package org.isolume.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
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

  private final ChannelResponses channels;
  private final Display fitted;
  private final @Nullable Double expectedError;
  private final List<String> notes;

  private DisplayModel(List<Patch> patches, Xyz black, Xyz white, List<String> notes) {
    channels = new ChannelResponses(patches, black, white);
    CrossValidation.Choice choice = CrossValidation.choose(patches, black, white);
    Display toned = new ToneCorrection(channels, patches, white, choice.toneStiffness());
    fitted =
        new GrayCorrection(
            new CubeCorrection(toned, patches, white, choice.cubeStiffness()), patches, white);
    long colors = patches.stream().filter(patch -> !patch.drive().isGray()).count();
    expectedError = colors >= MIN_COLORS_TO_VALIDATE ? choice.error() : null;
    if (patches.stream().filter(DisplayModel::isMixture).count() < MIN_COLORS_TO_VALIDATE) {
      notes.add(
          "Few mixed colours were measured, so the model takes them from the primaries and the grays, and their error is unknown. 'isolume patches' proposes a fuller set.");
    }
    this.notes = List.copyOf(notes);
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
    Xyz white = light(patches, Rgb.WHITE);
    return white.x() > 0
        && white.z() > 0
        && white.y() > light(patches, Rgb.BLACK).y()
        && new ChannelResponses(patches, light(patches, Rgb.BLACK), white).primaries().determinant()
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
    List<Patch> patches = patches(measurements);
    Xyz black = light(patches, Rgb.BLACK);
    Xyz white = light(patches, Rgb.WHITE);
    List<String> notes = new ArrayList<>();
    return new DisplayModel(withoutOutliers(patches, black, white, notes), black, white, notes);
  }

  @Override
  public Xyz show(Rgb drive) {
    return fitted.show(drive);
  }

  /** The drive that gives this light, or for light outside the gamut a drive on its surface. */
  public Rgb driveFor(Xyz light) {
    return Inverse.find(fitted, channels, light);
  }

  /** The mean CIEDE2000 error on withheld patches; null when too few colours were measured. */
  public @Nullable Double expectedError() {
    return expectedError;
  }

  /** What was left out or assumed. */
  public List<String> notes() {
    return notes;
  }

  /** Outliers are found with a strongly regularized model, which cannot fit them. */
  private static List<Patch> withoutOutliers(
      List<Patch> patches, Xyz black, Xyz white, List<String> notes) {
    Display stiff =
        new CubeCorrection(new ChannelResponses(patches, black, white), patches, white, 1);
    double[] errors =
        patches.stream().mapToDouble(patch -> patch.errorOf(stiff, white)).sorted().toArray();
    double limit = OUTLIER + OUTLIER_MEDIANS * errors[errors.length / 2];
    Map<Boolean, List<Patch>> byFault =
        patches.stream()
            .collect(
                Collectors.partitioningBy(
                    patch ->
                        !patch.isAnchor()
                            && !patch.isPrimary()
                            && patch.errorOf(stiff, white) > limit));
    List<Patch> outliers = byFault.getOrDefault(true, List.of());
    if (outliers.isEmpty() || outliers.size() > patches.size() / 10) {
      return patches;
    }
    notes.add(
        "The colour model leaves out "
            + outliers.size()
            + " of the readings, which contradict the rest: row "
            + outliers.stream()
                .limit(20)
                .map(patch -> String.valueOf(patch.row()))
                .collect(Collectors.joining(", "))
            + (outliers.size() > 20 ? " and more." : "."));
    return byFault.getOrDefault(false, patches);
  }

  /** The readings that have colour, with repeats averaged. */
  private static List<Patch> patches(Measurements measurements) {
    Map<Rgb, List<Patch>> byDrive = new LinkedHashMap<>();
    for (SeenReading reading : measurements.seen()) {
      Xyz light = reading.seenXyz();
      if (light != null) {
        byDrive
            .computeIfAbsent(reading.drive(), drive -> new ArrayList<>())
            .add(new Patch(reading.drive(), light, reading.row()));
      }
    }
    return byDrive.values().stream()
        .map(
            repeats ->
                new Patch(
                    repeats.get(0).drive(),
                    repeats.stream()
                        .map(Patch::light)
                        .reduce(Xyz.ZERO, Xyz::plus)
                        .times(1.0 / repeats.size()),
                    repeats.get(0).row()))
        .toList();
  }

  private static Xyz light(List<Patch> patches, Rgb drive) {
    return patches.stream()
        .filter(patch -> patch.drive().equals(drive))
        .findFirst()
        .orElseThrow()
        .light();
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
