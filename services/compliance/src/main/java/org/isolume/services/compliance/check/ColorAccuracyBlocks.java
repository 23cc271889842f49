package org.isolume.services.compliance.check;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.colorqa.GamutCoverage;
import org.isolume.core.report.Block;
import org.isolume.core.report.Block.Cell;
import org.isolume.core.report.Block.Tone;
import org.isolume.core.report.Plot;
import org.isolume.services.common.MeasurementMessages;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.ColorAccuracyResult;
import org.isolume.v1.ColorAccuracyResult.Group;
import org.isolume.v1.ColorAccuracyResult.Patch;
import org.isolume.v1.Comparison;
import org.isolume.v1.Limit;
import org.isolume.v1.Metric;

/** A reply's colour accuracy for a report or a terminal. Each part is empty if it has none. */
public record ColorAccuracyBlocks(CheckResponse reply) {
  private static final List<Group> GROUPS = List.of(Group.GRAY, Group.COLOR, Group.STAIN);
  private static final int WORST_LISTED = 5;
  private static final int CHART_ROWS = 10;

  /** Every patch's error, and the gamut. */
  public List<Plot> plots() {
    return reply.hasColorAccuracy() ? List.of(errorPlot(), gamutPlot()) : List.of();
  }

  /** A bar chart in characters, and the worst patches. */
  public List<Block> forTerminal() {
    return reply.hasColorAccuracy() ? List.of(new Block.Paragraph(chart()), worst()) : List.of();
  }

  List<Block> worstPatches() {
    return reply.hasColorAccuracy()
        ? List.of(new Block.Heading("Worst patches"), worst())
        : List.of();
  }

  List<Block> allPatches() {
    return reply.hasColorAccuracy()
        ? List.of(new Block.Heading("Patches"), grid("Patch", patches()))
        : List.of();
  }

  private List<Patch> patches() {
    return reply.getColorAccuracy().getPatchesList();
  }

  private Block worst() {
    return grid(
        "Worst patches",
        patches().stream()
            .sorted(Comparator.comparingDouble(Patch::getError).reversed())
            .limit(WORST_LISTED)
            .toList());
  }

  private Block grid(String title, List<Patch> patches) {
    return new Block.Grid(
        List.of(title, "R, G, B", "L′ (cd/m²)", "sRGB L*a*b*", "Measured L*a*b*", "ΔE00", ""),
        patches.stream().map(this::row).toList());
  }

  private List<Cell> row(Patch patch) {
    Tone tone = isOver(patch) ? Tone.BAD : Tone.PLAIN;
    return Stream.of(
            patch.getName(),
            Text.format(
                "%.0f, %.0f, %.0f",
                255 * patch.getPixel().getRed(),
                255 * patch.getPixel().getGreen(),
                255 * patch.getPixel().getBlue()),
            ResponseBlocks.luminance(patch.getLuminance()),
            words(patch.getReference()),
            words(patch.getMeasured()),
            Text.format("%.2f", patch.getError()),
            isOver(patch) ? "FAILED" : "")
        .map(text -> new Cell(text, tone))
        .toList();
  }

  private static String words(ColorAccuracyResult.CieLab color) {
    return Text.format("%.1f, %.1f, %.1f", color.getL(), color.getA(), color.getB())
        .replace("-0.0", "0.0");
  }

  private boolean isOver(Patch patch) {
    return patch.getError() > limit(patch.getGroup());
  }

  /** The strictest binding limit on one patch of a group; infinite if there is none. */
  private double limit(Group group) {
    return reply.getPolicy().getLimitsList().stream()
        .filter(
            limit ->
                !limit.getAdvisory()
                    && (limit.getComparison() == Comparison.AT_MOST
                        || limit.getComparison() == Comparison.BELOW)
                    && (limit.getMetric() == Metric.MAX_COLOR_ERROR
                        || (limit.getMetric() == Metric.STAIN_COLOR_ERROR && group == Group.STAIN)))
        .mapToDouble(Limit::getValue)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private static String label(Group group) {
    return group == Group.GRAY ? "Grays" : group == Group.COLOR ? "Colours" : "Stains";
  }

  private String chart() {
    double top =
        GROUPS.stream()
            .mapToDouble(this::limit)
            .filter(Double::isFinite)
            .reduce(Math.max(1, reply.getColorAccuracy().getMaxError()), Math::max);
    double step = Math.ceil(2 * top / CHART_ROWS) / 2;
    StringBuilder text = new StringBuilder("ΔE00 of each patch (- is the limit, ! is over it)\n");
    for (int row = (int) Math.ceil(top / step); row >= 1; row--) {
      StringBuilder line = new StringBuilder(Text.format("%5.1f |", row * step));
      for (Group group : GROUPS) {
        line.append(' ');
        for (Patch patch : in(group)) {
          boolean filled = Math.round(patch.getError() / step) >= row;
          char empty = Math.round(limit(group) / step) == row ? '-' : row == 1 ? '.' : ' ';
          line.append(filled ? isOver(patch) ? '!' : '#' : empty);
        }
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text
        + " ".repeat(8)
        + GROUPS.stream()
            .map(group -> Text.format("%-" + Math.max(1, in(group).size()) + "s", label(group)))
            .collect(Collectors.joining(" "))
            .stripTrailing();
  }

  private List<Patch> in(Group group) {
    return patches().stream().filter(patch -> patch.getGroup() == group).toList();
  }

  private Plot errorPlot() {
    List<Plot.Point> upper = new ArrayList<>();
    List<Plot.Series> series = new ArrayList<>();
    for (Group group : GROUPS) {
      List<Plot.Point> points = errors(patch -> patch.getGroup() == group);
      int color =
          group == Group.GRAY ? Plot.TARGET : group == Group.COLOR ? Plot.MEASURED : Plot.MAGENTA;
      series.add(new Plot.Series(label(group), color, Plot.Style.POINTS, points));
      if (Double.isFinite(limit(group)) && !points.isEmpty()) {
        upper.add(new Plot.Point(points.get(0).x() - 0.5, limit(group)));
        upper.add(new Plot.Point(points.get(points.size() - 1).x() + 0.5, limit(group)));
      }
    }
    List<Plot.Point> over = errors(this::isOver);
    if (!over.isEmpty()) {
      series.add(new Plot.Series("Failed", Plot.RED, Plot.Style.RINGS, over));
    }
    List<Plot.Point> lower = upper.stream().map(point -> new Plot.Point(point.x(), 0)).toList();
    return new Plot(
        "Colour error against sRGB",
        Plot.Axis.linear("Patch"),
        Plot.Axis.linear("ΔE00"),
        upper.isEmpty() ? List.of() : List.of(new Plot.Band("Limit", lower, upper)),
        series);
  }

  private List<Plot.Point> errors(Predicate<Patch> chosen) {
    return IntStream.range(0, patches().size())
        .filter(i -> chosen.test(patches().get(i)))
        .mapToObj(i -> new Plot.Point(i + 1, patches().get(i).getError()))
        .toList();
  }

  private Plot gamutPlot() {
    ColorAccuracyResult result = reply.getColorAccuracy();
    List<Chromaticity> primaries =
        result.getPrimariesList().stream().map(MeasurementMessages::chromaticity).toList();
    return new Plot(
        Text.format("Gamut: %.1f%% of sRGB", result.getSrgbCoveragePercent()),
        Plot.Axis.linear("u′"),
        Plot.Axis.linear("v′"),
        List.of(),
        List.of(
            new Plot.Series("Measured", Plot.MEASURED, Plot.Style.LINE, outline(primaries)),
            new Plot.Series("sRGB", Plot.TARGET, Plot.Style.DASHED, outline(GamutCoverage.SRGB)),
            new Plot.Series(
                "White",
                Plot.MEASURED,
                Plot.Style.POINTS,
                List.of(point(MeasurementMessages.chromaticity(result.getWhite())))),
            new Plot.Series(
                "D65", Plot.TARGET, Plot.Style.RINGS, List.of(point(Chromaticity.D65)))));
  }

  private static List<Plot.Point> outline(List<Chromaticity> corners) {
    return Stream.concat(corners.stream(), corners.stream().limit(1))
        .map(ColorAccuracyBlocks::point)
        .toList();
  }

  private static Plot.Point point(Chromaticity color) {
    return new Plot.Point(color.u(), color.v());
  }
}
