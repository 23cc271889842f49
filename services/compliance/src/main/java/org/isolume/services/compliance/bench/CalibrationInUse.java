package org.isolume.services.compliance.bench;

import java.util.List;
import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.OutputFile;
import org.jspecify.annotations.Nullable;

/**
 * A stored calibration as a function from pixel to drive.
 *
 * @param loaded as it is used: the GSDF's table, or the link at the calibration's depth
 * @param exact before any rounding; null without link.icc
 */
record CalibrationInUse(UnaryOperator<Rgb> loaded, @Nullable UnaryOperator<Rgb> exact) {
  static CalibrationInUse of(BuildCalibrationResponse stored) {
    int bits = stored.getSettings().getBits();
    if (stored.getTableCount() != 256 || bits < 8 || bits > 16) {
      throw new BadInputException("The calibration holds no table of 256 entries at 8 to 16 bits.");
    }
    UnaryOperator<Rgb> exact =
        stored.getFilesList().stream()
            .filter(file -> file.getName().equals("link.icc"))
            .findFirst()
            .map(CalibrationInUse::link)
            .orElse(null);
    CalibrationTarget target = stored.getSettings().getTarget();
    if (target == CalibrationTarget.CALIBRATION_TARGET_CSDF
        || target == CalibrationTarget.CALIBRATION_TARGET_SRGB) {
      if (exact == null) {
        throw new BadInputException(
            "This calibration's colours are in its link.icc, which is missing.");
      }
      return new CalibrationInUse(pixel -> exact.apply(pixel).rounded(bits), exact);
    }
    try {
      return new CalibrationInUse(
          new VideoLut(stored.getTableList().stream().map(MeasurementMessages::drive).toList())
              ::apply,
          exact);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("The calibration's table: " + e.getMessage() + ".", e);
    }
  }

  /** A model of the display from its readings: in colour where they allow, or else in gray. */
  static Display model(Measurements measurements, List<String> notes) {
    if (DisplayModel.canFit(measurements)) {
      DisplayModel model = DisplayModel.fit(measurements);
      notes.addAll(model.notes());
      return model;
    }
    Ramp grays = Ramp.gray(measurements).withoutWildReadings(notes);
    ToneCurve curve = ToneCurve.fit(grays.levels(), grays.luminances());
    notes.add(
        "The readings hold no colour ramps, so each channel is given sRGB's share of the gray's luminance.");
    return drive ->
        Xyz.D50.times(
            Srgb.TO_XYZ
                .apply(curve.at(drive.red()), curve.at(drive.green()), curve.at(drive.blue()))[1]);
  }

  private static UnaryOperator<Rgb> link(OutputFile file) {
    Pipeline link = IccProfile.read(file.getContent().toByteArray(), file.getName()).link();
    return pixel -> {
      double[] drive = link.apply(pixel.toArray());
      return Rgb.clamped(drive[0], drive[1], drive[2]);
    };
  }
}
