package org.isolume.services.compliance.check;

import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.core.measurement.Spot;
import org.isolume.core.qa.Uniformity;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.services.common.StoredMeter;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ScreenSpot;
import org.isolume.v1.UniformityResult;
import org.jspecify.annotations.Nullable;

/** Readings at five or nine spots, and their figures. */
final class UniformityTests {
  private static final int MAX_READINGS = 9 * 18;

  private UniformityTests() {}

  /**
   * Reads the uniformity readings, with the same room light and correction as the others. Null if
   * there are none.
   */
  static @Nullable Uniformity read(ReadingsInput input) {
    List<PatchReading> given = StoredMeter.uniformity(input);
    if (given.isEmpty()) {
      return null;
    }
    if (given.size() > MAX_READINGS) {
      throw new BadInputException("A uniformity test holds at most " + MAX_READINGS + " readings.");
    }
    ReadingsInput.Builder spots = input.toBuilder().clearMeter();
    spots.getMeasurementsBuilder().clearReadings().addAllReadings(given);
    return Uniformity.of(
        MeasurementMessages.readEvenIfUnsettled(spots.build()).seen(),
        given.stream().map(UniformityTests::spot).toList());
  }

  /** The limit's formula. For a limit that names none, its source decides, as in release 0.1.0. */
  static Uniformity.Formula formula(Limit limit) {
    boolean fromMedian =
        isAssumed(limit)
            ? limit.getSource().contains("TG270")
            : limit.getUniformityFormula() == Limit.UniformityFormula.FROM_MEDIAN;
    return fromMedian ? Uniformity.Formula.FROM_MEDIAN : Uniformity.Formula.EXTREMES;
  }

  private static boolean isAssumed(Limit limit) {
    return limit.getUniformityFormula() == Limit.UniformityFormula.UNIFORMITY_FORMULA_UNSPECIFIED;
  }

  static String note(Limit limit) {
    return "Uniformity is judged at its worst gray, by "
        + (formula(limit) == Uniformity.Formula.EXTREMES
            ? "TG18's 200 (highest - lowest) / (highest + lowest)."
            : "TG270's largest deviation from the median.")
        + (isAssumed(limit)
            ? " That formula was assumed from the limit's source, since the policy gives no uniformityFormula."
            : "");
  }

  static void describe(Uniformity uniformity, CheckResponse.Builder reply) {
    for (Uniformity.Field field : uniformity.fields()) {
      UniformityResult.Builder result =
          reply
              .addUniformityBuilder()
              .setLevel(Math.rint(255_000 * field.level()) / 1000)
              .setPoints(field.spots().size())
              .setMaxDeviationPercent(field.percent(Uniformity.Formula.EXTREMES))
              .setDeviationFromMedianPercent(field.percent(Uniformity.Formula.FROM_MEDIAN));
      Double distance = field.colorDistance();
      if (distance != null) {
        result.setMaxColorDistance(distance);
      }
    }
    reply.getPolicy().getLimitsList().stream()
        .filter(limit -> limit.getMetric() == Metric.LUMINANCE_UNIFORMITY)
        .map(UniformityTests::note)
        .distinct()
        .forEach(reply::addNotes);
  }

  private static Spot spot(PatchReading reading) {
    if (reading.getSpot() == ScreenSpot.SCREEN_SPOT_UNSPECIFIED
        || reading.getSpot() == ScreenSpot.UNRECOGNIZED) {
      throw new BadInputException("Each uniformity reading needs its spot.");
    }
    return Spot.valueOf(reading.getSpot().name().substring("SCREEN_SPOT_".length()));
  }
}
