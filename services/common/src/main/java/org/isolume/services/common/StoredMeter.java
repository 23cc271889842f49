package org.isolume.services.common;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.isolume.core.measurement.Reading;
import org.isolume.core.meter.LuminanceCorrection;
import org.isolume.core.meter.PriorCorrections;
import org.isolume.core.meter.Uncertainty;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterCorrection;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterUncertainty;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;

/**
 * Applies the record of the meter that an input names: its correction, once, and its uncertainty.
 */
public final class StoredMeter {
  private StoredMeter() {}

  public static Uncertainty uncertainty(MeterUncertainty given) {
    return new Uncertainty(
        given.getScalePercent() / 100,
        given.getLinearityPercent() / 100,
        given.getZeroOffset(),
        given.getRepeatabilityPercent() / 100,
        given.getDarkNoise(),
        given.getColorBias(),
        given.getColorRepeatability());
  }

  /** The input's uniformity readings, corrected. */
  public static List<PatchReading> uniformity(ReadingsInput input) {
    DoubleUnaryOperator correction = correction(input);
    return input.getMeasurements().getUniformityList().stream()
        .map(
            each ->
                each.getLuminance() > 0
                    ? each.toBuilder()
                        .setLuminance(correction.applyAsDouble(each.getLuminance()))
                        .build()
                    : each)
        .toList();
  }

  /** The meter that the readings name, with what the record adds. */
  public static MeterIdentity identity(ReadingsInput input) {
    MeterRecord record = input.getMeter();
    MeterIdentity.Builder meter = input.getMeasurements().getMeter().toBuilder();
    if (meter.getModel().isEmpty()) {
      meter.setModel(record.getName());
    }
    if (meter.getSerialNumber().isEmpty()) {
      meter.setSerialNumber(record.getSerialNumber());
    }
    if (MeterSheet.isEmulated(input.getFile())) {
      meter.setEmulated(true);
    }
    if (record.hasUncertainty()) {
      meter.mergeUncertainty(record.getUncertainty());
    }
    return (isDue(input) ? meter.addCorrections(record.getCorrection().getDescription()) : meter)
        .build();
  }

  /** What corrected the input's readings as they were taken. Empty if it does not say. */
  public static Optional<String> corrections(ReadingsInput input) {
    if (input.hasFile()) {
      return MeterSheet.corrections(input.getFile());
    }
    MeasurementSet set = input.getMeasurements();
    // A sheet may name its meter and say nothing of a matrix.
    boolean says =
        set.getMeter().getCorrectionsCount() > 0 || (set.hasMeter() && set.getCellsCount() == 0);
    return says
        ? Optional.of(PriorCorrections.describe(set.getMeter().getCorrectionsList()))
        : Optional.empty();
  }

  /** Refuses readings that were corrected otherwise than those that the record was derived from. */
  static void requireFollows(ReadingsInput input) {
    MeterRecord record = input.getMeter();
    if (isDue(input) && record.getCorrection().hasFollows()) {
      corrections(input)
          .ifPresent(
              made ->
                  PriorCorrections.requireSame(
                      record.getName(), record.getCorrection().getFollows(), made));
    }
  }

  static List<Reading> corrected(List<Reading> readings, ReadingsInput input, List<String> notes) {
    if (!isDue(input)) {
      return readings;
    }
    requireFollows(input);
    notes.add(
        "The readings are corrected by " + input.getMeter().getCorrection().getDescription() + ".");
    DoubleUnaryOperator correction = correction(input);
    return readings.stream()
        .map(
            each ->
                new Reading(
                    each.drive(),
                    correction.applyAsDouble(each.luminance()),
                    each.chromaticity(),
                    each.row()))
        .toList();
  }

  private static DoubleUnaryOperator correction(ReadingsInput input) {
    MeterCorrection stored = input.getMeter().getCorrection();
    return isDue(input)
        ? new LuminanceCorrection(stored.getGain(), stored.getOffset(), stored.getExponent())::apply
        : DoubleUnaryOperator.identity();
  }

  private static boolean isDue(ReadingsInput input) {
    return input.getMeter().hasCorrection()
        && !input
            .getMeasurements()
            .getMeter()
            .getCorrectionsList()
            .contains(input.getMeter().getCorrection().getDescription());
  }
}
