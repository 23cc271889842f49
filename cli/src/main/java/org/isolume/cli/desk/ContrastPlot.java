package org.isolume.cli.desk;

import com.formdev.flatlaf.util.UIScale;
import java.awt.Dimension;
import java.awt.Graphics;
import java.awt.Graphics2D;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.swing.JComponent;
import javax.swing.UIManager;
import org.isolume.core.Text;
import org.isolume.core.report.AwtPlot;
import org.isolume.core.report.Plot;
import org.isolume.v1.CalibrationTarget;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.Metric;
import org.isolume.v1.RunFinished;
import org.isolume.v1.TestResult;

/** How far each step between the grays is from the GSDF, before and after, against the limit. */
@SuppressWarnings("serial")
final class ContrastPlot extends JComponent {
  private static final int HEIGHT_UNITS = 250;
  private static final int BEFORE = 0xA08060;
  private static final int AFTER = 0x5B9BD5;

  private final transient Plot plot;

  private ContrastPlot(Plot plot) {
    this.plot = plot;
    setPreferredSize(UIScale.scale(new Dimension(HEIGHT_UNITS, HEIGHT_UNITS)));
  }

  /** Empty for a run that did not judge the grays by the GSDF. */
  static Optional<ContrastPlot> of(RunFinished run) {
    CheckResponse result = run.getResult();
    if (result.getLuminanceResponse().getStepsCount() == 0
        || result.getTarget() == CalibrationTarget.CALIBRATION_TARGET_SRGB) {
      return Optional.empty();
    }
    List<Plot.Series> series = new ArrayList<>();
    if (run.hasBefore()) {
      series.add(new Plot.Series("Before", BEFORE, Plot.Style.DASHED, errors(run.getBefore())));
    }
    series.add(
        new Plot.Series(
            run.hasBefore() ? "After" : "Measured",
            AFTER,
            Plot.Style.LINE_AND_POINTS,
            errors(result)));
    List<Plot.Band> bands =
        result.getTestsList().stream()
            .map(TestResult::getLimit)
            .filter(limit -> limit.getMetric() == Metric.CONTRAST_ERROR && !limit.getAdvisory())
            .map(
                limit ->
                    Plot.Band.level(
                        "Within " + Text.number(limit.getValue()) + "%",
                        0,
                        255,
                        -limit.getValue(),
                        limit.getValue()))
            .toList();
    return Optional.of(
        new ContrastPlot(
            new Plot(
                "Contrast of each step, against the GSDF",
                Plot.Axis.linear("Gray level"),
                Plot.Axis.linear("Error (%)"),
                bands,
                series)));
  }

  @Override
  protected void paintComponent(Graphics graphics) {
    Graphics2D scaled = (Graphics2D) graphics.create();
    UIScale.scaleGraphics(scaled);
    scaled.setColor(UIManager.getColor("Label.foreground"));
    AwtPlot.paint(plot, scaled, UIScale.unscale(getWidth()), HEIGHT_UNITS);
    scaled.dispose();
  }

  private static List<Plot.Point> errors(CheckResponse result) {
    return result.getLuminanceResponse().getStepsList().stream()
        .map(
            step ->
                new Plot.Point(
                    (step.getFromLevel() + step.getToLevel()) / 2.0,
                    step.getContrastErrorPercent()))
        .toList();
  }
}
