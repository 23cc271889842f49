package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.calibration.GsdfCalibration;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.qa.GrayPlots;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Row;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.services.common.Conditions;
import org.isolume.services.common.ResponseTable;
import org.isolume.v1.BuildCalibrationResponse;
import org.isolume.v1.CalibrationSettings;

/** The report that goes with a calibration. It gives no verdict, since nothing was verified. */
final class CalibrationReport {
  private static final double USUAL_TOLERANCE = 0.1;

  private CalibrationReport() {}

  static Report of(
      BuildCalibrationResponse reply,
      GsdfCalibration calibration,
      Measurements measurements,
      List<Block> colorPlots) {
    CalibrationSettings asked = reply.getSettings();
    List<Plot.Point> expected =
        IntStream.range(0, 256)
            .mapToObj(i -> new Plot.Point(i, calibration.expected().get(i).seenLuminance()))
            .toList();
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Banner(
                    Block.Tone.PLAIN,
                    QualityTable.targetName(asked)
                        + " calibration, table of "
                        + asked.getBits()
                        + " bits",
                    "These figures are expected from the fit, not measured. Load the table, measure again and check the readings to prove them."),
                new Block.Table(
                    List.of("Quantity", "Asked", "Achieved"),
                    List.of(
                        Row.of(
                            "L′max (cd/m²)",
                            asked.hasMaxLuminance()
                                ? Text.number(asked.getMaxLuminance())
                                : "the display's own",
                            Text.number(reply.getMaxLuminance())),
                        Row.of(
                            "Luminance ratio",
                            asked.hasLuminanceRatio()
                                ? Text.number(asked.getLuminanceRatio())
                                : "the display's own",
                            Text.number(reply.getLuminanceRatio())),
                        Row.of("L′min (cd/m²)", "", Text.number(reply.getMinLuminance())),
                        Row.of(
                            "Steps",
                            asked.getPlainRounding() ? "plain grays" : "",
                            reply.getSubPixel() ? "sub-pixel" : "plain grays"),
                        Row.of(
                            "Distinct levels of 256",
                            "",
                            String.valueOf(reply.getDistinctLevels())),
                        Row.of(
                            "Gray tracking (Δu′v′)",
                            "",
                            reply.hasExpectedGrayTracking()
                                ? Text.format("%.4f", reply.getExpectedGrayTracking())
                                : "no colour readings")))));
    boolean gsdfGrays = reply.getExpectedErrorsCount() > 0;
    if (reply.hasPrediction()) {
      blocks.add(new Block.Heading(PredictionTable.TITLE));
      blocks.add(PredictionTable.of(reply));
      blocks.add(new Block.Paragraph(PredictionTable.basis(reply.getPrediction())));
    }
    if (gsdfGrays || reply.hasQuality()) {
      blocks.add(new Block.Heading(PredictionTable.BEST_CASE));
    }
    if (gsdfGrays) {
      blocks.add(ResponseTable.of(reply.getExpectedErrorsList()));
    }
    if (reply.hasQuality()) {
      blocks.add(QualityTable.of(reply.getQuality()));
    }
    blocks.add(new Block.Notes(reply.getNotesList()));
    if (gsdfGrays) {
      blocks.add(GrayPlots.luminance("At best", expected, USUAL_TOLERANCE));
      blocks.add(GrayPlots.contrast("At best", calibration.expectedResponse(18), USUAL_TOLERANCE));
      blocks.add(GrayPlots.jndSteps("At best", calibration.expectedResponse(256)));
    }
    blocks.addAll(colorPlots);
    blocks.addAll(Conditions.blocks(measurements, reply.getMeasurements().getMeter()));
    return new Report("Display calibration", measurements.source(), blocks);
  }
}
