package org.isolume.services.compliance.bench;

import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Plot;
import org.isolume.core.report.Report;
import org.isolume.v1.DriftPoint;
import org.isolume.v1.DriftStudy;
import org.isolume.v1.SimulateResponse;

/** The table of bounds, and a plot for each study. */
final class SimulationReport {
  private SimulationReport() {}

  static Report of(SimulateResponse reply, String source, double limit, boolean csdf) {
    String test =
        Text.number(limit) + "% on the 18 grays" + (csdf ? " and 15% on the colour sweeps" : "");
    List<Block> blocks = new ArrayList<>();
    blocks.add(
        new Block.Paragraph(
            reply.getHoldsNow()
                ? "How far each property may drift, alone, with the calibration still within "
                    + test
                    + "."
                : "Even with no drift, the calibration is not within " + test + "."));
    blocks.add(
        new Block.Table(
            List.of("Property", "Now", "Fails below", "Fails above"),
            reply.getStudiesList().stream()
                .filter(study -> reply.getHoldsNow() || study.hasFailsBelow())
                .map(
                    study ->
                        Block.Row.of(
                            study.getLabel(),
                            Text.number(study.getNominal()),
                            study.hasFailsBelow()
                                ? Text.number(study.getFailsBelow())
                                : held(study, 0),
                            study.hasFailsAbove()
                                ? Text.number(study.getFailsAbove())
                                : held(study, study.getPointsCount() - 1)))
                .toList()));
    reply.getStudiesList().forEach(study -> blocks.add(plot(study, limit)));
    blocks.add(new Block.Notes(reply.getNotesList()));
    return new Report("What if", source, blocks);
  }

  private static String held(DriftStudy study, int end) {
    double value = study.getPoints(end).getValue();
    return value == study.getNominal() ? "-" : "holds at " + Text.number(value);
  }

  private static Plot plot(DriftStudy study, double limit) {
    List<DriftPoint> points = study.getPointsList();
    List<Plot.Series> series =
        new ArrayList<>(
            List.of(
                new Plot.Series(
                    "Grays",
                    Plot.MEASURED,
                    Plot.Style.LINE,
                    points.stream()
                        .map(point -> new Plot.Point(point.getValue(), point.getGrayErrorPercent()))
                        .toList())));
    List<Plot.Point> colors =
        points.stream()
            .filter(DriftPoint::hasColorErrorPercent)
            .map(point -> new Plot.Point(point.getValue(), point.getColorErrorPercent()))
            .toList();
    if (!colors.isEmpty()) {
      series.add(
          new Plot.Series("Colour sweeps (limit 15%)", Plot.MAGENTA, Plot.Style.LINE, colors));
    }
    return new Plot(
        study.getLabel().replaceFirst(" \\(.*", ""),
        Plot.Axis.linear(study.getLabel()),
        Plot.Axis.linear("Worst step error (%)"),
        List.of(
            Plot.Band.level(
                "within " + Text.number(limit) + "%",
                points.get(0).getValue(),
                points.get(points.size() - 1).getValue(),
                0,
                limit)),
        series);
  }
}
