package org.isolume.daemon.meter;

import java.util.function.UnaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.meter.LuminanceCorrection;
import org.isolume.core.meter.PriorCorrections;
import org.isolume.core.readings.CcmxFile;
import org.isolume.v1.MeterCorrection;
import org.isolume.v1.MeterIdentity;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.RunPrompt;

/** A meter whose readings are corrected, and whose identity says how. */
record CorrectedMeter(Meter meter, MeterIdentity identity, UnaryOperator<Meter.Light> correction)
    implements Meter {
  /** In cd/m². Below this a colorimeter may give no colour, and the patch is corrected as D65. */
  private static final double COLOR_FROM = 1;

  static Meter by(CcmxFile ccmx, Meter meter) {
    return new CorrectedMeter(
        meter,
        meter.identity().toBuilder().addCorrections(ccmx.description()).build(),
        light -> {
          Chromaticity color = light.chromaticity();
          if (color != null) {
            return Light.of(ccmx.matrix().apply(color.withLuminance(light.luminance())));
          }
          if (light.luminance() >= COLOR_FROM) {
            throw new BadInputException(
                "A .ccmx matrix needs readings in colour, which the "
                    + meter.name()
                    + " does not give.");
          }
          double gray = ccmx.matrix().apply(Chromaticity.D65.withLuminance(light.luminance())).y();
          return new Light(Math.max(0, gray), null);
        });
  }

  static Meter by(MeterRecord record, Meter meter) {
    MeterIdentity.Builder identity = meter.identity().toBuilder();
    if (identity.getSerialNumber().isEmpty()) {
      identity.setSerialNumber(record.getSerialNumber());
    }
    if (record.hasUncertainty()) {
      identity.setUncertainty(record.getUncertainty());
    }
    if (!record.hasCorrection()) {
      return new CorrectedMeter(meter, identity.build(), UnaryOperator.identity());
    }
    MeterCorrection stored = record.getCorrection();
    if (stored.hasFollows()) {
      PriorCorrections.requireSame(
          record.getName(),
          stored.getFollows(),
          PriorCorrections.describe(identity.getCorrectionsList()));
    }
    LuminanceCorrection correction =
        new LuminanceCorrection(stored.getGain(), stored.getOffset(), stored.getExponent());
    return new CorrectedMeter(
        meter,
        identity.addCorrections(stored.getDescription()).build(),
        light -> new Light(correction.apply(light.luminance()), light.chromaticity()));
  }

  @Override
  public String name() {
    return meter.name();
  }

  @Override
  public String serialNumber() {
    return meter.serialNumber();
  }

  @Override
  public Light read() {
    return correction.apply(meter.read());
  }

  @Override
  public Light read(RunPrompt prompt) {
    return correction.apply(meter.read(prompt));
  }

  @Override
  public boolean isManual() {
    return meter.isManual();
  }
}
