package org.isolume.daemon.emulator;

import java.util.ArrayList;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.model.DisplayModel;

/** Makes a panel that behaves as a real display was measured to. */
public final class MeasuredPanel {
  private MeasuredPanel() {}

  /** A gray ramp alone is given sRGB's primaries. Room light is left out. */
  public static Display of(Measurements measurements) {
    Measurements dark = measurements.withRoomLight(null);
    if (DisplayModel.canFit(dark)) {
      return DisplayModel.fit(dark);
    }
    Ramp grays = Ramp.gray(dark).withoutWildReadings(new ArrayList<>());
    ToneCurve tone = ToneCurve.through(grays.levels(), grays.luminances());
    return drive ->
        Xyz.of(
            Srgb.TO_XYZ.apply(tone.at(drive.red()), tone.at(drive.green()), tone.at(drive.blue())));
  }
}
