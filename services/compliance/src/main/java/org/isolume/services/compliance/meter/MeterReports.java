package org.isolume.services.compliance.meter;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.v1.CompareMetersResponse;
import org.isolume.v1.DeriveCorrectionResponse;
import org.isolume.v1.MeterAgreement;
import org.isolume.v1.MeterLevel;
import org.isolume.v1.MeterRecord;

/** The reports on a comparison of meters and on a sensor's correction. */
final class MeterReports {
  private static final int MAX_LISTED = 256;

  private MeterReports() {}

  static Report of(CompareMetersResponse reply, List<Plot> plots) {
    List<Block> blocks =
        new ArrayList<>(
            List.of(figures(reply.getMetersList()), new Block.Notes(reply.getNotesList())));
    blocks.addAll(plots);
    blocks.addAll(levels(reply.getMetersList()));
    return new Report("Meter comparison", "Against " + reply.getReference(), blocks);
  }

  static Report of(DeriveCorrectionResponse reply, List<Plot> plots) {
    MeterRecord record = reply.getRecord();
    List<MeterAgreement> both = List.of(reply.getBefore(), reply.getAfter());
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Facts(
                    List.of(
                        new Block.Fact("Corrected by", record.getCorrection().getDescription()),
                        new Block.Fact(
                            "Worst gray when left out of the fit",
                            Text.format("%.2f%%", reply.getMaxLeftOutDifferencePercent())),
                        new Block.Fact(
                            "Standard uncertainty from now on",
                            MeterWords.of(record.getUncertainty())))),
                figures(both),
                new Block.Notes(reply.getNotesList())));
    blocks.addAll(plots);
    blocks.addAll(levels(both));
    return new Report(
        "Sensor correction", (record.getName() + " " + record.getSerialNumber()).strip(), blocks);
  }

  private static Block figures(List<MeterAgreement> meters) {
    return new Block.Table(
        List.of(
            "Meter",
            "Bias",
            "Nonlinearity",
            "Per decade",
            "Zero (cd/m²)",
            "Repeatability",
            "Contrast error"),
        meters.stream()
            .map(
                meter ->
                    Block.Row.of(
                        meter.getName(),
                        Text.format("%+.2f%%", meter.getBiasPercent()),
                        Text.format("%.2f%%", meter.getMaxNonlinearityPercent()),
                        Text.format("%+.2f%%", meter.getLinearityPercent()),
                        Text.format("%+.3f", meter.getZeroOffset()),
                        meter.hasRepeatabilityPercent()
                            ? Text.format("%.2f%%", meter.getRepeatabilityPercent())
                            : "-",
                        meter.hasMaxContrastErrorPercent()
                            ? Text.format("%.1f%%", meter.getMaxContrastErrorPercent())
                            : "-"))
            .toList());
  }

  private static List<Block> levels(List<MeterAgreement> meters) {
    int count = meters.get(0).getLevelsCount();
    if (count > MAX_LISTED) {
      return List.of();
    }
    List<Block.Row> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      List<String> cells =
          new ArrayList<>(List.of(Text.number(meters.get(0).getLevels(i).getLevel())));
      for (MeterAgreement meter : meters) {
        MeterLevel level = meter.getLevels(i);
        cells.add(
            Text.number(level.getLuminance())
                + (level.hasDifferencePercent()
                    ? Text.format(" (%+.1f%%)", level.getDifferencePercent())
                    : ""));
      }
      rows.add(new Block.Row(Block.Tone.PLAIN, cells));
    }
    return List.of(
        new Block.Heading("L′ in cd/m², and its difference from the reference"),
        new Block.Table(
            Stream.concat(Stream.of("Level"), meters.stream().map(MeterAgreement::getName))
                .toList(),
            rows));
  }
}
