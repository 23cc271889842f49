package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.Reading;
import org.jspecify.annotations.Nullable;

/**
 * Readings taken through a table, whose sub-pixel steps lie just beside gray. Each says how far the
 * display is from its fit there, and so counts as a reading of the nearest gray.
 */
final class TableReadings {
  private static final int MIN_READINGS = 5;
  private static final double MAX_SPREAD = 2.01 / 255;

  /** A reading further than this factor from the fit is a fault, and not a refinement. */
  private static final double MAX_SURPRISE = 1.15;

  private TableReadings() {}

  /** The display that all the readings describe, those beside gray included. */
  static NearGray fit(Measurements measurements, List<String> notes) {
    List<Reading> beside =
        measurements.readings().stream().filter(each -> isBesideGray(each.drive())).toList();
    List<String> firstNotes = new ArrayList<>();
    NearGray first = new NearGray(measurements, firstNotes);
    if (beside.size() < MIN_READINGS
        || !first.isPerChannel()
        || first.knowsEveryStep()
        || Ramp.gray(measurements).steps().size() >= GrayFit.DENSE) {
      notes.addAll(firstNotes);
      return first;
    }
    double added = measurements.missingRoomLight().y();
    List<Reading> all = new ArrayList<>(measurements.readings());
    for (Reading reading : beside) {
      double expected = first.luminance(reading.drive(), 16);
      double ratio = (reading.luminance() + added) / expected;
      Rgb gray = Rgb.gray(Math.rint(255 * first.gray().levelFor(expected)) / 255);
      if (ratio < MAX_SURPRISE && ratio > 1 / MAX_SURPRISE && gray.green() > 0) {
        double luminance = Math.max(0, ratio * first.luminance(gray, 16) - added);
        all.add(new Reading(gray, luminance, untinted(reading, gray, first), reading.row()));
      }
    }
    return new NearGray(
        new Measurements(
            measurements.source(),
            all,
            measurements.geometry(),
            measurements.roomLight(),
            measurements.measuredThrough(),
            measurements.notes()),
        notes,
        (grays, channels) -> ToneCurve.fitKeepingRounding(grays.levels(), grays.luminances()));
  }

  /** The foot of a primary's own ramp is not a step of a table. */
  private static boolean isBesideGray(Rgb drive) {
    double[] channels = Arrays.stream(drive.toArray()).sorted().toArray();
    return !drive.isGray() && channels[2] - channels[0] <= MAX_SPREAD && channels[0] > 0;
  }

  private static @Nullable Chromaticity untinted(Reading reading, Rgb gray, NearGray fit) {
    Chromaticity color = reading.chromaticity();
    if (color == null) {
      return null;
    }
    Chromaticity tinted = fit.color(reading.drive());
    Chromaticity plain = fit.color(gray);
    double y = color.y() + plain.y() - tinted.y();
    return y > 0 ? new Chromaticity(color.x() + plain.x() - tinted.x(), y) : color;
  }
}
