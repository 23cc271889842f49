package org.isolume.services.compliance.meter;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.v1.MeterUncertainty;

/** A meter's uncertainty in words, for the report and the terminal alike. */
public final class MeterWords {
  private MeterWords() {}

  /** Describes the components of the uncertainty that are not zero. */
  public static String of(MeterUncertainty meter) {
    String parts =
        Stream.of(
                part("scale", meter.getScalePercent(), "%"),
                part("linearity", meter.getLinearityPercent(), "% a decade"),
                part("zero", meter.getZeroOffset(), " cd/m²"),
                part("repeatability", meter.getRepeatabilityPercent(), "%"),
                part("dark noise", meter.getDarkNoise(), " cd/m²"),
                part("colour bias", meter.getColorBias(), ""),
                part("colour repeatability", meter.getColorRepeatability(), ""))
            .filter(part -> !part.isEmpty())
            .collect(Collectors.joining(", "));
    return parts.isEmpty() ? "not known" : parts;
  }

  private static String part(String name, double value, String unit) {
    return value == 0
        ? ""
        : name
            + " "
            + new BigDecimal(value, new MathContext(2)).stripTrailingZeros().toPlainString()
            + unit;
  }
}
