package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.color.Rgb;
import org.isolume.core.display.Display;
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

  static Fit inColor(DisplayEstimate estimate, CalibrationSettings settings) {
    DisplayModel known = estimate.colors();
    DisplayModel model = known == null ? DisplayModel.fit(estimate.measurements()) : known;
    Display display = estimate.onAxis(model);
    List<String> notes = new ArrayList<>(model.notes());
    DisplayTables tables =
        new DisplayTables(
            display, display.show(Rgb.WHITE), Math.min(DISPLAY_GRID, settings.getGrid()));
    Calibration calibration =
        Calibration.of(
            ProfileSettings.target(settings),
            display,
            tables,
            ProfileSettings.whitePoint(settings),
            estimate.goal(settings),
            notes);
    return new Fit(display, tables, calibration, model.expectedError(), notes);
  }

  /** It has no notes: the table is built from the same grays, and says the same. */
  static Fit onGray(DisplayEstimate estimate, CalibrationSettings settings) {
    Display display = estimate.monochrome();
    return new Fit(
        display,
        null,
        Calibration.gray(display, estimate.goal(settings), new ArrayList<>()),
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
