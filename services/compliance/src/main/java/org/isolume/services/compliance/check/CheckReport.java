package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;
import org.isolume.core.colorqa.ColorSweeps;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayPlots;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.qa.GrayTracking;
import org.isolume.core.qa.Uniformity;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Fact;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.ResponseTable;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Limit;
import org.isolume.v1.LuminanceResponse;
import org.isolume.v1.Metric;
import org.jspecify.annotations.Nullable;

/** The report of a check: the verdict, the plots, the readings and the conditions. */
final class CheckReport {
  private static final int MAX_LISTED = 1024;

  private CheckReport() {}

  static Report of(
      CheckResponse reply,
      GrayAssessment gray,
      @Nullable ColorSweeps sweeps,
      @Nullable Uniformity uniformity,
      Measurements measurements,
      String displayName) {
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                banner(reply),
                TestTable.of(reply.getTestsList()),
                new Block.Notes(reply.getNotesList()),
                new Block.Heading("Measured values"),
                values(reply.getLuminanceResponse(), gray),
                ResponseTable.of(reply.getLuminanceResponse().getErrorsList())));
    blocks.addAll(plots(reply, gray));
    if (sweeps != null) {
      blocks.add(sweeps.plot("Colour sweeps, as measured"));
    }
    List<Block> light = LightTables.of(reply);
    if (!light.isEmpty()) {
      blocks.add(new Block.Heading("Room light"));
      blocks.addAll(light);
    }
    if (uniformity != null) {
      blocks.addAll(UniformityTests.blocks(uniformity));
    }
    blocks.add(new Block.Heading("Readings"));
    blocks.add(
        gray.grays().steps().size() <= MAX_LISTED
            ? readings(gray.grays(), measurements)
            : new Block.Paragraph(
                "There are too many grays to list; the JSON reply holds them all."));
    blocks.addAll(Conditions.blocks(measurements, reply.getMeasurements().getMeter()));
    blocks.add(new Block.Heading("Where the limits come from"));
    blocks.add(TestTable.sources(reply.getPolicy().getLimitsList()));
    blocks.add(new Block.Heading("Sign-off"));
    blocks.add(
        new Block.Facts(List.of(new Fact("Reviewed by", ""), new Fact("Date and signature", ""))));
    return new Report(
        "Display QA report",
        (displayName.isEmpty() ? measurements.source() : displayName)
            + " · "
            + reply.getPolicy().getTitle(),
        blocks);
  }

  static Block banner(CheckResponse reply) {
    Tone tone =
        switch (reply.getVerdict()) {
          case PASS -> reply.getMarginal() ? Tone.CAUTION : Tone.GOOD;
          case FAIL -> Tone.BAD;
          default -> Tone.CAUTION;
        };
    return new Block.Banner(tone, TestTable.verdict(reply), reply.getSummary());
  }

  private static Block values(LuminanceResponse response, GrayAssessment gray) {
    GrayTracking tracking = gray.tracking();
    Double ambientRatio = gray.ambientRatio();
    return new Block.Facts(
        List.of(
            new Fact(
                "L′min and L′max",
                Text.number(response.getMinLuminance())
                    + " and "
                    + Text.number(response.getMaxLuminance())
                    + " cd/m²"),
            new Fact("Luminance ratio", Text.number(response.getLuminanceRatio())),
            new Fact(
                "Ambient ratio",
                ambientRatio == null
                    ? "not measured"
                    : ambientRatio.isInfinite() ? "unbounded" : Text.number(ambientRatio)),
            new Fact(
                "Gray tracking (Δu′v′)",
                tracking == null
                    ? "not measured"
                    : Text.format(
                        "%.4f from its own white (x %.4f, y %.4f), %.4f from D65",
                        tracking.fromWhite(),
                        tracking.white().x(),
                        tracking.white().y(),
                        tracking.fromD65()))));
  }

  private static List<Plot> plots(CheckResponse reply, GrayAssessment gray) {
    double tolerance =
        reply.getPolicy().getLimitsList().stream()
                .filter(limit -> limit.getMetric() == Metric.CONTRAST_ERROR && !limit.getAdvisory())
                .mapToDouble(Limit::getValue)
                .min()
                .orElse(0)
            / 100;
    List<Plot> plots = new ArrayList<>();
    plots.add(
        GrayPlots.luminance(
            "Measured",
            gray.grays().steps().stream()
                .map(step -> new Plot.Point(255 * Ramp.levelOf(step), step.seenLuminance()))
                .toList(),
            tolerance));
    GrayResponse tg18 = gray.responses().get(18);
    if (tg18 != null) {
      plots.add(
          GrayPlots.contrast(gray.interpolated() ? "Interpolated" : "Measured", tg18, tolerance));
    }
    GrayResponse finest = gray.responses().getOrDefault(256, gray.responses().get(52));
    if (finest != null) {
      plots.add(GrayPlots.jndSteps("Measured", finest));
    }
    return plots;
  }

  private static Block readings(Ramp grays, Measurements measurements) {
    GsdfRange range = GsdfRange.between(grays.black().seenLuminance(), grays.top().seenLuminance());
    double added = measurements.missingRoomLight().y();
    List<Block.Row> rows = new ArrayList<>();
    for (SeenReading gray : grays.steps()) {
      double target = range.luminanceAt(Ramp.levelOf(gray));
      Xyz light = gray.seenXyz();
      rows.add(
          Block.Row.of(
              String.valueOf(gray.row()),
              Text.number(255 * Ramp.levelOf(gray)),
              Text.number(gray.seenLuminance() - added),
              Text.number(gray.seenLuminance()),
              Text.number(target),
              Text.format("%+.1f%%", 100 * (gray.seenLuminance() / target - 1)),
              light == null || light.y() == 0
                  ? "-"
                  : Text.format("%.4f, %.4f", light.chromaticity().u(), light.chromaticity().v())));
    }
    return new Block.Table(
        List.of(
            "Row", "Level", "Read (cd/m²)", "L′ (cd/m²)", "GSDF (cd/m²)", "Difference", "u′, v′"),
        rows);
  }
}
