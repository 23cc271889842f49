package org.isolume.benchmarks.coverage;

import java.util.Random;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.display.IdealPanel;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Spot;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.Ambient;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ScreenSpot;

/** The true light of random displays, from flawless ones to ones that fail. */
final class SimulatedDisplay {
  private SimulatedDisplay() {}

  /** A GSDF display that has bent, tinted and dimmed at its corners by up to a limit or so. */
  static MeasurementSet grays(Random random) {
    double reflected = random.nextDouble(0.05, 0.5);
    GsdfRange range =
        GsdfRange.between(reflected + random.nextDouble(0.4, 1.2), random.nextDouble(160, 600));
    double wear = random.nextInt(5) == 0 ? 0 : random.nextDouble();
    double bend = 0.05 * wear * random.nextGaussian();
    Chromaticity white = tinted(Chromaticity.D65, 0.006 * wear, random);
    MeasurementSet.Builder set =
        MeasurementSet.newBuilder()
            .setAmbient(Ambient.newBuilder().setReflectedLuminance(reflected));
    for (int step = 0; step < 18; step++) {
      double level = step / 17.0;
      double shown =
          level + Math.sin(Math.PI * level) * (bend / 2 + 0.002 * wear * random.nextGaussian());
      set.addReadings(
          reading(
              Rgb.gray(level),
              range.luminanceAt(shown) - reflected,
              tinted(white, 0.003 * wear, random)));
    }
    for (Spot spot : Spot.tour(5)) {
      double share = spot == Spot.CENTER ? 1 : 1 - 0.35 * wear * random.nextDouble();
      for (double level : new double[] {204 / 255.0, 26 / 255.0}) {
        set.addUniformity(
            reading(
                    Rgb.gray(level),
                    share * (range.luminanceAt(level) - reflected),
                    tinted(white, 0.003 * wear, random))
                .setSpot(ScreenSpot.valueOf("SCREEN_SPOT_" + spot.name())));
      }
    }
    return set.build();
  }

  /** The grays and the six colour sweeps of an ideal panel. */
  static MeasurementSet sweeps(Random random) {
    IdealPanel panel = IdealPanel.values()[random.nextInt(IdealPanel.values().length)];
    MeasurementSet.Builder set = MeasurementSet.newBuilder();
    for (Rgb patch : ColorSweeps.patches()) {
      set.addReadings(reading(patch, panel.show(patch).y(), panel.show(patch).chromaticity()));
    }
    return set.build();
  }

  private static Chromaticity tinted(Chromaticity color, double deviation, Random random) {
    return Chromaticity.ofUv(
        color.u() + deviation * random.nextGaussian(),
        color.v() + deviation * random.nextGaussian());
  }

  private static PatchReading.Builder reading(Rgb drive, double luminance, Chromaticity color) {
    return PatchReading.newBuilder()
        .setDrive(MeasurementMessages.toMessage(drive))
        .setLuminance(luminance)
        .setChromaticity(MeasurementMessages.toMessage(color));
  }
}
