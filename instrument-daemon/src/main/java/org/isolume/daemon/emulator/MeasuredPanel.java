package org.isolume.daemon.emulator;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.calibration.ToneCurve;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.model.DisplayModel;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;
import org.isolume.daemon.meter.SmallFiles;

/** Builds a panel model from a real display's readings. */
public final class MeasuredPanel {
  private static final int MAX_BYTES = 32 << 20;

  private MeasuredPanel() {}

  /** One of the ideal panels by its name, or one made from the file of readings at that path. */
  public static Display named(String name) {
    Optional<IdealPanel> ideal = IdealPanel.named(name);
    if (ideal.isPresent()) {
      return ideal.get();
    }
    if (!Files.isRegularFile(Path.of(name))) {
      throw new BadInputException(
          "--emulate takes srgb, gamma3.5, gamma2.2, gamma1.8, gsdf or a file of readings, and "
              + Text.quote(name)
              + " is none.");
    }
    Path file = Path.of(name);
    return of(
        ReadingsReader.read(
            String.valueOf(file.getFileName()),
            SmallFiles.read(file, MAX_BYTES),
            ReadOptions.NONE));
  }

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
