package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Xyz;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayAssessment;
import org.isolume.core.qa.GrayPlots;
import org.isolume.core.qa.GrayResponse;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.GrayStep;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;

/** The luminance response in a report: its plots, its steps and its readings. */
record ResponseBlocks(CheckResponse reply, GrayAssessment gray) {
  private static final int MAX_LISTED = 1024;

  /** More readings than this are listed in two columns. */
  private static final int MAX_IN_ONE_COLUMN = 30;

  /** The luminance, the contrast, and the JND steps where they are limited or finely measured. */
  List<Plot> plots() {
    String label = gray.interpolated() ? "Interpolated" : "Measured";
    double tolerance = tolerance(Metric.CONTRAST_ERROR);
    List<Plot> plots = new ArrayList<>();
    plots.add(
        GrayPlots.luminance(
            "Measured",
            gray.grays().steps().stream()
                .map(step -> new Plot.Point(255 * Ramp.levelOf(step), step.seenLuminance()))
                .toList(),
            tolerance,
            FailingSteps.METRICS.stream()
                .flatMap(each -> failed(each).stream())
                .distinct()
                .toList()));
    GrayResponse tg18 = gray.responses().get(18);
    if (tg18 != null) {
      plots.add(GrayPlots.contrast(label, tg18, tolerance, failed(Metric.CONTRAST_ERROR)));
      double jndTolerance = tolerance(Metric.JND_STEP_ERROR);
      if (jndTolerance > 0) {
        plots.add(GrayPlots.jndSteps(label, tg18, jndTolerance, failed(Metric.JND_STEP_ERROR)));
      }
    }
    GrayResponse finest = gray.responses().getOrDefault(256, gray.responses().get(52));
    if (finest != null) {
      plots.add(GrayPlots.jndSteps("Measured", finest));
    }
    return plots;
  }

  /** The 17 steps that the limits apply to. Empty if they were not measured. */
  List<Block> steps() {
    List<GrayStep> steps = reply.getLuminanceResponse().getStepsList();
    List<Integer> contrast = failed(Metric.CONTRAST_ERROR);
    List<Integer> jnd = failed(Metric.JND_STEP_ERROR);
    List<List<Cell>> rows = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      GrayStep step = steps.get(i);
      boolean failed = contrast.contains(i) || jnd.contains(i);
      rows.add(
          List.of(
              marked(FailingSteps.levels(i), failed),
              Cell.of(luminance(step.getToLuminance())),
              Cell.of(Text.format("%.2f", step.getJndsPerLevel())),
              marked(signed(step.getJndStepErrorPercent(), 2), jnd.contains(i)),
              marked(signed(step.getContrastErrorPercent(), 2), contrast.contains(i)),
              marked(failed ? "FAILED" : "", failed)));
    }
    List<String> header =
        List.of(
            "Levels",
            "Upper L′ (cd/m²)",
            "JNDs per level",
            "JND error (%)",
            "Contrast error (%)",
            "");
    return rows.isEmpty()
        ? List.of()
        : List.of(
            new Block.Heading(gray.interpolated() ? "Steps, interpolated" : "Steps"),
            new Block.Grid(header, rows));
  }

  /**
   * Every gray. Unless they are TG18's 18, each comes with the step that leads up to it.
   *
   * @param added the room light that was added to the readings, in cd/m²
   */
  Block readings(double added) {
    List<SeenReading> grays = gray.grays().steps();
    if (grays.size() > MAX_LISTED) {
      return new Block.Paragraph(
          "There are too many grays to list; the JSON reply holds them all.");
    }
    GsdfRange range =
        GsdfRange.between(gray.grays().black().seenLuminance(), gray.grays().top().seenLuminance());
    boolean dense = grays.size() > MAX_IN_ONE_COLUMN;
    boolean withSteps = grays.size() != 18 || reply.getLuminanceResponse().getStepsCount() == 0;
    boolean color = grays.stream().anyMatch(each -> each.seenXyz() != null);
    List<String> header = new ArrayList<>(List.of("Level"));
    header.addAll(added == 0 ? List.of() : List.of("Read (cd/m²)"));
    header.addAll(List.of("L′ (cd/m²)", "GSDF (cd/m²)"));
    header.addAll(dense ? List.of() : List.of("Difference (%)"));
    header.addAll(withSteps ? List.of("JNDs per level", "JND error (%)") : List.of());
    header.addAll(color ? List.of("u′", "v′") : List.of());
    List<List<Cell>> rows = new ArrayList<>();
    for (int i = 0; i < grays.size(); i++) {
      SeenReading reading = grays.get(i);
      double seen = reading.seenLuminance();
      double target = range.luminanceAt(Ramp.levelOf(reading));
      List<String> cells = new ArrayList<>(List.of(Text.number(255 * Ramp.levelOf(reading))));
      cells.addAll(added == 0 ? List.of() : List.of(luminance(seen - added)));
      cells.addAll(List.of(luminance(seen), luminance(target)));
      cells.addAll(dense ? List.of() : List.of(signed(100 * (seen / target - 1), 1)));
      if (withSteps) {
        cells.addAll(i == 0 ? List.of("", "") : step(grays.get(i - 1), reading, range));
      }
      cells.addAll(color ? chromaticity(reading) : List.of());
      rows.add(cells.stream().map(Cell::of).toList());
    }
    return new Block.Grid(header, rows, dense ? 2 : 1);
  }

  /** Four significant digits, trailing zeros included, and no finer than a meter reads. */
  static String luminance(double value) {
    int decimals = value >= 100 ? 1 : value >= 10 ? 2 : 3;
    return Text.format("%." + decimals + "f", Math.max(0, value));
  }

  private static List<String> step(SeenReading low, SeenReading high, GsdfRange range) {
    double levels = 255 * (Ramp.levelOf(high) - Ramp.levelOf(low));
    double jnds =
        (Gsdf.jndOrFirst(high.seenLuminance()) - Gsdf.jndOrFirst(low.seenLuminance())) / levels;
    return List.of(Text.format("%.2f", jnds), signed(100 * (255 * jnds / range.jndCount() - 1), 1));
  }

  private static List<String> chromaticity(SeenReading reading) {
    Xyz light = reading.seenXyz();
    return light == null || light.y() == 0
        ? List.of("-", "-")
        : Stream.of(light.chromaticity().u(), light.chromaticity().v())
            .map(value -> Text.format("%.4f", value))
            .toList();
  }

  private static String signed(double value, int decimals) {
    return Text.format("%+." + decimals + "f", value).replaceFirst("^[-+](0\\.0+)$", "$1");
  }

  private static Cell marked(String text, boolean failed) {
    return new Cell(text, failed ? Tone.BAD : Tone.PLAIN);
  }

  private List<Integer> failed(Metric metric) {
    GrayResponse tg18 = gray.responses().get(18);
    return tg18 == null ? List.of() : FailingSteps.of(reply.getTestsList(), metric, tg18);
  }

  private double tolerance(Metric metric) {
    return reply.getPolicy().getLimitsList().stream()
            .filter(limit -> limit.getMetric() == metric && !limit.getAdvisory())
            .mapToDouble(Limit::getValue)
            .min()
            .orElse(0)
        / 100;
  }
}
