package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.calibration.LuminanceGoal;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.model.Clipping;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.model.FittedDisplay;
import org.isolume.core.profile.Samples;
import org.isolume.core.targets.GrayMatched;
import org.isolume.v1.CalibrationSettings;
import org.jspecify.annotations.Nullable;

/**
 * What the readings say of a display, with the one gray axis that the table and every profile use.
 * It is the colour model's where the target needs that model or the readings hold mixed colours,
 * since then every patch helps. Otherwise it is the fit of the gray ramp.
 *
 * @param model null where the gray axis is the ramp's
 * @param colors the colour model, where it has been fitted: also where channel ramps help to tell
 *     uneven levels from noise
 * @param axis true on and beside gray
 */
record DisplayEstimate(
    Measurements measurements,
    @Nullable DisplayModel model,
    @Nullable DisplayModel colors,
    Display axis) {
  /** Three ramps of this many colours in all say more of the grays than they cost to fit. */
  private static final int RAMP_COLORS = 24;

  /** The channels of a table's entry are at most two 8-bit levels apart. */
  private static final double BESIDE_GRAY = 2.01 / 255;

  /**
   * The display with its uncertainty.
   *
   * @param drives turns a drive into one that {@code fitted} knows, and that gives as much light
   */
  record Uncertain(FittedDisplay fitted, UnaryOperator<Rgb> drives) {}

  static DisplayEstimate of(Measurements measurements, CalibrationSettings settings) {
    if (!ProfileSettings.isPlainGsdf(settings)) {
      return inColor(measurements);
    }
    boolean mixed = DisplayModel.hasMixedColors(measurements);
    long offGray =
        measurements.readings().stream().filter(each -> spread(each.drive()) > BESIDE_GRAY).count();
    DisplayModel colors = null;
    if ((mixed || offGray >= RAMP_COLORS)
        && Ramp.gray(measurements).steps().stream().allMatch(gray -> gray.seenXyz() != null)) {
      try {
        if (mixed) {
          return inColor(measurements);
        }
        colors = DisplayModel.fit(measurements);
      } catch (BadInputException | IllegalArgumentException | ArithmeticException e) {
        // The grays may still give a table, and the profiles' note will name this fault.
      }
    }
    return new DisplayEstimate(measurements, null, colors, GsdfCalibration.nearGray(measurements));
  }

  private static double spread(Rgb drive) {
    return Math.max(drive.red(), Math.max(drive.green(), drive.blue())) - lowest(drive);
  }

  private static double lowest(Rgb drive) {
    return Math.min(drive.red(), Math.min(drive.green(), drive.blue()));
  }

  private static DisplayEstimate inColor(Measurements measurements) {
    DisplayModel model = DisplayModel.fit(measurements);
    return new DisplayEstimate(measurements, model, model, model.fitted().evenedChannels());
  }

  /** Where the channels stop rising. */
  Clipping clipping() {
    return colors != null ? colors.fitted().clipping() : Clipping.ofGrays(Ramp.gray(measurements));
  }

  /** The range that the settings ask for, within the levels at which the display still rises. */
  LuminanceGoal goal(CalibrationSettings settings) {
    LuminanceGoal asked = ProfileSettings.goal(settings);
    int highest = clipping().highestLevel();
    double top = grayLuminance(highest / 255.0);
    boolean capped =
        highest < 255
            && top >= 1
            && top < Objects.requireNonNullElse(asked.maxLuminance(), Gsdf.MAX_LUMINANCE);
    return capped ? new LuminanceGoal(top, asked.luminanceRatio()) : asked;
  }

  /** The table of the GSDF with the display's own white. */
  GsdfCalibration table(CalibrationSettings settings) {
    int bits = settings.getBits();
    if (model == null) {
      return GsdfCalibration.build(measurements, goal(settings), bits, settings.getPlainRounding());
    }
    List<String> notes = new ArrayList<>();
    Ramp.gray(measurements).withoutWildReadings(notes);
    // Only an 8-bit table can use what each channel does at a single level.
    return GsdfCalibration.of(
        bits == 8 ? model : axis, goal(settings), bits, settings.getPlainRounding(), notes);
  }

  /** The display for profiles, given its colour model. */
  Display onAxis(DisplayModel fitted) {
    return model != null
        ? axis
        : new GrayMatched(fitted.fitted().evenedChannels(), this::grayLuminance);
  }

  /** The display for monochrome profiles. */
  Display monochrome() {
    return drive -> Xyz.D50.times(grayLuminance(drive.green()));
  }

  Uncertain uncertain() {
    if (colors != null) {
      return new Uncertain(colors.fitted(), UnaryOperator.identity());
    }
    Samples curve = Samples.of(this::grayLuminance).rising();
    UnaryOperator<Rgb> asGray =
        drive -> drive.isGray() ? drive : Rgb.gray(curve.inverse(axis.show(drive).y()));
    List<SeenReading> grays = new ArrayList<>();
    for (SeenReading reading : measurements.seen()) {
      if (reading.drive().isGray()) {
        grays.add(reading);
      } else if (lowest(reading.drive()) > 0 && spread(reading.drive()) <= BESIDE_GRAY) {
        Rgb gray = asGray.apply(reading.drive()).rounded(8);
        double moved = axis.show(gray).y() - axis.show(reading.drive()).y();
        grays.add(new SeenReading(gray, reading.seenLuminance() + moved, null, reading.row()));
      }
    }
    return new Uncertain(FittedDisplay.ofGrays(grays), asGray);
  }

  private double grayLuminance(double level) {
    return axis.show(Rgb.gray(level)).y();
  }
}
