package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.profile.DisplayTables;
import org.isolume.core.targets.Calibration;
import org.isolume.v1.CalibrationSettings;
import org.jspecify.annotations.Nullable;

/**
 * A display's model with its calibration.
 *
 * @param tables null where only the gray axis is known
 * @param modelError the mean CIEDE2000 error to expect, where it is known
 */
record Fit(
    Display display,
    @Nullable DisplayTables tables,
    Calibration calibration,
    @Nullable Double modelError,
    List<String> notes) {
  /** Displays are close enough to additive that more nodes gain nothing. */
  private static final int DISPLAY_GRID = 33;

  static Fit inColor(Measurements measurements, CalibrationSettings settings) {
    DisplayModel model = DisplayModel.fit(measurements);
    List<String> notes = new ArrayList<>(model.notes());
    DisplayTables tables =
        new DisplayTables(model, model.show(Rgb.WHITE), Math.min(DISPLAY_GRID, settings.getGrid()));
    Calibration calibration =
        Calibration.of(
            ProfileSettings.target(settings),
            model,
            tables,
            ProfileSettings.whitePoint(settings),
            ProfileSettings.goal(settings),
            notes);
    return new Fit(model, tables, calibration, model.expectedError(), notes);
  }

  /** It has no notes: the table is built from the same grays, and says the same. */
  static Fit onGray(Measurements measurements, CalibrationSettings settings) {
    Ramp grays = Ramp.gray(measurements).withoutWildReadings(new ArrayList<>());
    ToneCurve curve = ToneCurve.fit(grays.levels(), grays.luminances());
    Display display = drive -> Xyz.D50.times(curve.at(drive.green()));
    return new Fit(
        display,
        null,
        Calibration.gray(display, ProfileSettings.goal(settings), new ArrayList<>()),
        null,
        List.of());
  }

  /** The gray axis, rounded. */
  GsdfCalibration table(int bits) {
    List<SeenReading> grays = calibration.grays(display, bits);
    return new GsdfCalibration(
        grays, bits, grays.stream().anyMatch(gray -> !gray.drive().isGray()), List.of());
  }
}
