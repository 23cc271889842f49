package org.isolume.daemon;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.daemon.meter.Meter;
import org.isolume.daemon.meter.Meter.Light;
import org.isolume.daemon.meter.MeterException;
import org.isolume.v1.DriveLevel;
import org.isolume.v1.PatchReading;

/**
 * Shows patches and reads them. A patch has settled, and was not disturbed, when two readings in a
 * row agree; their mean is its reading.
 */
final class PatchReader {
  private static final Duration SETTLE = Duration.ofMillis(300);
  private static final int MAX_READINGS = 8;
  private static final double AGREEMENT = 0.02;
  private static final double DARK_AGREEMENT = 0.02;

  private final Screen screen;
  private final Meter meter;
  private final Progress progress;

  private volatile boolean cancelled;

  PatchReader(Screen screen, Meter meter, Progress progress) {
    this.screen = screen;
    this.meter = meter;
    this.progress = progress;
  }

  /** Brightest first: an LS-100 can drop out of remote mode when its first patch is dark. */
  List<PatchReading> read(String stage, List<Rgb> patches, UnaryOperator<Rgb> transform) {
    List<Rgb> order =
        patches.stream()
            .distinct()
            .sorted(
                Comparator.comparingDouble(patch -> -(patch.red() + patch.green() + patch.blue())))
            .toList();
    List<PatchReading> readings = new ArrayList<>();
    for (Rgb patch : order) {
      progress.update(stage, readings.size(), order.size());
      readings.add(
          read(transform.apply(patch))
              .setDrive(toMessage(patch))
              .setRow(readings.size() + 1)
              .build());
      progress.completed(stage, readings.get(readings.size() - 1));
    }
    progress.update(stage, order.size(), order.size());
    return readings;
  }

  void cancel() {
    cancelled = true;
  }

  boolean readsColor() {
    return read(Rgb.WHITE).hasChromaticity();
  }

  static DriveLevel toMessage(Rgb patch) {
    return DriveLevel.newBuilder()
        .setRed(patch.red())
        .setGreen(patch.green())
        .setBlue(patch.blue())
        .build();
  }

  private PatchReading.Builder read(Rgb patch) {
    if (cancelled) {
      throw new RunCancelledException();
    }
    screen.show(patch);
    screen.pause(SETTLE);
    Light before = meter.read();
    for (int count = 1; count < MAX_READINGS; count++) {
      Light now = meter.read();
      if (Math.abs(now.luminance() - before.luminance())
          <= AGREEMENT * now.luminance() + DARK_AGREEMENT) {
        return mean(before, now);
      }
      before = now;
      screen.pause(SETTLE);
    }
    throw new MeterException(
        Text.format(
            "The patch %.0f, %.0f, %.0f did not settle in %d readings. Keep the meter still and the screen undisturbed.",
            255 * patch.red(), 255 * patch.green(), 255 * patch.blue(), MAX_READINGS));
  }

  private static PatchReading.Builder mean(Light first, Light second) {
    PatchReading.Builder reading =
        PatchReading.newBuilder().setLuminance((first.luminance() + second.luminance()) / 2);
    Chromaticity a = first.chromaticity();
    Chromaticity b = second.chromaticity();
    if (a != null && b != null) {
      reading.getChromaticityBuilder().setX((a.x() + b.x()) / 2).setY((a.y() + b.y()) / 2);
    }
    return reading;
  }
}
