package org.isolume.cli.meter;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.UncertaintyOptions;
import org.isolume.core.BadInputException;
import org.isolume.core.meter.Uncertainty;
import org.isolume.daemon.meter.MeterRecords;
import org.isolume.services.common.StoredMeter;
import org.isolume.v1.MeterRecord;
import org.isolume.v1.MeterUncertainty;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume meter set}. */
@Command(
    name = "set",
    description =
        "Store a meter's uncertainty, so that verdicts by it show intervals. All but the first are standard uncertainties (k = 1).")
final class SetCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", description = "What to store it under, for --meter-name.")
  private String name = "";

  @Mixin private UncertaintyOptions uncertainty = new UncertaintyOptions();

  @Option(
      names = "--linearity",
      paramLabel = "PERCENT",
      description = "How much its scale may change over a factor of ten in luminance.")
  private @Nullable Double linearityPercent;

  @Option(names = "--zero", paramLabel = "CD_M2", description = "How far its zero may be off.")
  private @Nullable Double zeroOffset;

  @Option(names = "--dark-noise", paramLabel = "CD_M2", description = "Its noise in the dark.")
  private @Nullable Double darkNoise;

  @Option(
      names = "--color-bias",
      paramLabel = "UV",
      description = "How far u' and v' may be off in every reading.")
  private @Nullable Double colorBias;

  @Option(
      names = "--color-repeatability",
      paramLabel = "UV",
      description = "The noise of u' and v'.")
  private @Nullable Double colorRepeatability;

  @Option(
      names = "--serial",
      paramLabel = "S",
      description = "Its serial number, by which it is recognized without the name.")
  private @Nullable String serialNumber;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    MeterRecords records = MeterRecords.ofUser();
    MeterRecord.Builder record =
        uncertainty.addTo(records.named(name).orElse(MeterRecord.getDefaultInstance())).toBuilder()
            .setFormatVersion(MeterRecords.FORMAT_VERSION)
            .setName(name);
    MeterUncertainty.Builder parts = record.getUncertaintyBuilder();
    Optional.ofNullable(linearityPercent).ifPresent(parts::setLinearityPercent);
    Optional.ofNullable(zeroOffset).ifPresent(parts::setZeroOffset);
    Optional.ofNullable(darkNoise).ifPresent(parts::setDarkNoise);
    Optional.ofNullable(colorBias).ifPresent(parts::setColorBias);
    Optional.ofNullable(colorRepeatability).ifPresent(parts::setColorRepeatability);
    Optional.ofNullable(serialNumber).ifPresent(record::setSerialNumber);
    if (StoredMeter.uncertainty(parts.build()).equals(Uncertainty.NONE)
        && !record.hasCorrection()) {
      throw new BadInputException("Give at least one uncertainty, such as --meter-uncertainty 5.");
    }
    records.save(record.build());
    ListCommand.print(List.of(record.build()), output);
    return ExitStatus.OK;
  }
}
