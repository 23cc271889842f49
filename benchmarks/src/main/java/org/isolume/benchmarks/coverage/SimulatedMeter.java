package org.isolume.benchmarks.coverage;

import java.util.Random;
import org.isolume.core.color.Chromaticity;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.MeasurementSet;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterUncertainty;
import org.isolume.v1.PatchReading;
import org.isolume.v1.ReadingsInput;

/** One meter of a kind: its lasting errors are drawn once, and its noise for every reading. */
final class SimulatedMeter {
  private final MeterUncertainty kind;
  private final Random random;
  private final double scale;
  private final double linearity;
  private final double zero;
  private final double uBias;
  private final double vBias;

  SimulatedMeter(MeterUncertainty kind, Random random) {
    this.kind = kind;
    this.random = random;
    scale = draw(kind.getScalePercent() / 100);
    linearity = draw(kind.getLinearityPercent() / 100);
    zero = draw(kind.getZeroOffset());
    uBias = draw(kind.getColorBias());
    vBias = draw(kind.getColorBias());
  }

  ReadingsInput read(MeasurementSet truth) {
    return ReadingsInput.newBuilder()
        .setMeasurements(
            truth.toBuilder()
                .clearReadings()
                .clearUniformity()
                .addAllReadings(truth.getReadingsList().stream().map(this::read).toList())
                .addAllUniformity(truth.getUniformityList().stream().map(this::read).toList()))
        .setMeter(MeterRecord.newBuilder().setUncertainty(kind))
        .build();
  }

  private PatchReading read(PatchReading truth) {
    double light = truth.getLuminance();
    double gain =
        (1 + scale)
            * Math.exp(linearity * Math.log10(light / 100))
            * (1 + draw(kind.getRepeatabilityPercent() / 100));
    Chromaticity color =
        new Chromaticity(truth.getChromaticity().getX(), truth.getChromaticity().getY());
    return truth.toBuilder()
        .setLuminance(Math.max(0, gain * light + zero + draw(kind.getDarkNoise())))
        .setChromaticity(
            MeasurementMessages.toMessage(
                Chromaticity.ofUv(
                    color.u() + uBias + draw(kind.getColorRepeatability()),
                    color.v() + vBias + draw(kind.getColorRepeatability()))))
        .build();
  }

  private double draw(double deviation) {
    return deviation * random.nextGaussian();
  }
}
