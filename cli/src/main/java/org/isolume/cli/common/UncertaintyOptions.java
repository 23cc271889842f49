package org.isolume.cli.common;

import org.isolume.cli.help.FlagGroup;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.ReadingsInput;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that give a meter's uncertainty. */
@FlagGroup("The meter")
public final class UncertaintyOptions {
  @Option(
      names = "--meter-uncertainty",
      paramLabel = "PERCENT",
      description = "The meter's luminance uncertainty, as on its certificate (95%%, k = 2).")
  private @Nullable Double expandedPercent;

  @Option(
      names = "--meter-repeatability",
      paramLabel = "PERCENT",
      description = "The standard deviation of its repeated readings.")
  private @Nullable Double repeatabilityPercent;

  /** The same input, with what the flags give in place of what its meter's record says. */
  public ReadingsInput addTo(ReadingsInput input) {
    MeterRecord record = addTo(input.getMeter());
    return record.hasUncertainty() ? input.toBuilder().setMeter(record).build() : input;
  }

  public MeterRecord addTo(MeterRecord record) {
    MeterRecord.Builder changed = record.toBuilder();
    if (expandedPercent != null) {
      changed.getUncertaintyBuilder().setScalePercent(expandedPercent / 2);
    }
    if (repeatabilityPercent != null) {
      changed.getUncertaintyBuilder().setRepeatabilityPercent(repeatabilityPercent);
    }
    return changed.build();
  }
}
