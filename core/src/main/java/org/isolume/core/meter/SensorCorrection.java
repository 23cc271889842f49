package org.isolume.core.meter;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.jspecify.annotations.Nullable;

/**
 * What makes a sensor read as a reference meter does.
 *
 * @param uncertainty of the corrected sensor, the reference's own included
 * @param maxLeftOutDifference the largest share by which it misses a gray that it was derived
 *     without
 */
public record SensorCorrection(
    LuminanceCorrection correction,
    Uncertainty uncertainty,
    double maxLeftOutDifference,
    MeterGrays before,
    MeterGrays after,
    MeterGrays reference) {
  private static final int MIN_GRAYS = 8;
  private static final int MAX_LEFT_OUT = 256;

  /** More scatter than this about the fit is not a meter's error. */
  private static final double MAX_SCATTER = 0.05;

  public static SensorCorrection derive(
      Measurements sensor, Measurements reference, Uncertainty ofReference) {
    RoomLight light = sensor.roomLight() == null ? reference.roomLight() : sensor.roomLight();
    if (light == null && sensor.geometry() != reference.geometry()) {
      throw new BadInputException(
          "One meter is telescopic and the other is not, so the room light would become part of the correction."
              + " Give it with --ambient, or --lux and --reflection.");
    }
    List<MeterGrays> both = MeterGrays.inCommon(List.of(sensor, reference), MIN_GRAYS);
    MeterGrays before = both.get(0);
    double added = sensor.withRoomLight(light).missingRoomLight().y();
    double[] raw = Arrays.stream(before.luminances()).map(seen -> lit(seen - added)).toArray();
    double[] truth =
        Arrays.stream(both.get(1).luminances()).map(seen -> lit(seen - added)).toArray();
    Agreement fit = new Agreement(sensor.source(), raw, truth);
    if (!(fit.scatter() <= MAX_SCATTER)) {
      throw new BadInputException(
          Text.format(
              "%s and %s differ by %.0f%% in a way that no correction mends. Are they of one display, with one table loaded?",
              sensor.source(), reference.source(), 100 * fit.scatter()));
    }
    LuminanceCorrection correction = fit.correction();
    double leftOut = 0;
    for (int i = 0; i < raw.length; i += 1 + raw.length / (MAX_LEFT_OUT + 1)) {
      if (raw[i] > 0 && truth[i] > 0) {
        double[] without = raw.clone();
        without[i] = 0;
        double predicted =
            new Agreement(sensor.source(), without, truth).correction().apply(raw[i]);
        leftOut = Math.max(leftOut, Math.abs(predicted - truth[i]) / (truth[i] + added));
      }
    }
    MeterGrays after =
        new MeterGrays(
            before.name() + ", corrected",
            before.grays().stream()
                .map(
                    gray ->
                        new MeterGrays.Gray(
                            gray.level(),
                            correction.apply(lit(gray.luminance() - added)) + added,
                            gray.deviation() * correction.gain(),
                            gray.count()))
                .toList());
    return new SensorCorrection(
        correction,
        combined(fit.remaining(), ofReference, after, ColorAgreement.of(sensor, reference)),
        leftOut,
        before,
        after,
        both.get(1));
  }

  /**
   * The scatter is of each gray's mean. One reading has the noise that averaging took out as well.
   */
  private static Uncertainty combined(
      Uncertainty fit, Uncertainty reference, MeterGrays sensor, @Nullable ColorAgreement color) {
    double averagedOut =
        Math.sqrt(
            1
                - sensor.grays().stream()
                    .mapToDouble(gray -> 1.0 / gray.count())
                    .average()
                    .orElse(1));
    return new Uncertainty(
        Math.hypot(fit.scale(), reference.scale()),
        Math.hypot(fit.linearity(), reference.linearity()),
        Math.hypot(fit.zero(), reference.zero()),
        Math.hypot(
            fit.repeatability(),
            averagedOut * Objects.requireNonNullElse(sensor.repeatability(), 0.0)),
        Math.hypot(
            fit.darkNoise(), averagedOut * Objects.requireNonNullElse(sensor.darkNoise(), 0.0)),
        color == null ? 0 : Math.hypot(color.bias(), reference.colorBias()),
        color == null ? 0 : color.scatter());
  }

  /** Zero for what was too dark to measure, whatever arithmetic made of it. */
  private static double lit(double luminance) {
    return luminance < 1e-9 ? 0 : luminance;
  }
}
