package org.isolume.services.compliance.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.core.report.Block;
import org.isolume.core.report.Plot;
import org.isolume.v1.AnalyzeResponse;
import org.isolume.v1.LevelGamut;
import org.isolume.v1.PrimaryStabilityResult;

/** The section of an analysis report on the stability of the primaries. */
final class StabilityReport {
  private static final int[] COLORS = {
    Plot.MEASURED, Plot.RED, Plot.GREEN, Plot.YELLOW, Plot.MAGENTA, Plot.CYAN, Plot.TARGET
  };

  private StabilityReport() {}

  static List<Block> of(AnalyzeResponse reply) {
    List<PrimaryStabilityResult> all = new ArrayList<>(reply.getOthersList());
    if (reply.hasPrimaryStability()) {
      all.add(0, reply.getPrimaryStability());
    }
    if (all.isEmpty()) {
      return List.of();
    }
    List<Block> blocks =
        new ArrayList<>(
            List.of(
                new Block.Heading("Primary stability"),
                new Block.Table(
                    List.of("Display", "AUC", "ABC", "Gamut at 40, 30, 20, 10"),
                    all.stream()
                        .map(
                            each ->
                                Block.Row.of(
                                    each.getSource(),
                                    Text.format("%.4f", each.getAuc()),
                                    Text.format("%.4f", each.getAbc()),
                                    each.getGamutsList().stream()
                                        .skip(1)
                                        .map(
                                            gamut ->
                                                Text.format("%.0f%%", 100 * gamut.getAreaShare()))
                                        .collect(Collectors.joining(", "))))
                        .toList())));
    if (reply.hasPrimaryStability()) {
      blocks.add(curves(reply.getPrimaryStability()));
      blocks.add(gamuts(reply.getPrimaryStability().getGamutsList()));
    }
    if (all.size() > 1) {
      blocks.add(plane(all));
    }
    return blocks;
  }

  private static Plot curves(PrimaryStabilityResult result) {
    return new Plot(
        "Primary stability",
        Plot.Axis.linear("Level"),
        Plot.Axis.linear("Share of the pure primary"),
        List.of(),
        List.of(
            curve("Red", Plot.RED, result.getRedList()),
            curve("Green", Plot.GREEN, result.getGreenList()),
            curve("Blue", Plot.BLUE, result.getBlueList())));
  }

  private static Plot.Series curve(String label, int color, List<Double> values) {
    return new Plot.Series(
        label,
        color,
        Plot.Style.LINE,
        IntStream.range(0, values.size())
            .mapToObj(level -> new Plot.Point(level, values.get(level)))
            .toList());
  }

  private static Plot gamuts(List<LevelGamut> gamuts) {
    return new Plot(
        "Gamut at low levels",
        Plot.Axis.linear("x"),
        Plot.Axis.linear("y"),
        List.of(),
        IntStream.range(0, gamuts.size())
            .mapToObj(
                i -> {
                  LevelGamut gamut = gamuts.get(i);
                  return new Plot.Series(
                      "Level " + gamut.getLevel(),
                      COLORS[i],
                      Plot.Style.LINE,
                      Stream.of(gamut.getRed(), gamut.getGreen(), gamut.getBlue(), gamut.getRed())
                          .map(corner -> new Plot.Point(corner.getX(), corner.getY()))
                          .toList());
                })
            .toList());
  }

  private static Plot plane(List<PrimaryStabilityResult> all) {
    List<Plot.Series> points = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      // There are too few colours to tell more apart; the table names them all.
      int slot = Math.min(i, COLORS.length - 1);
      String label =
          i < COLORS.length - 1 || all.size() == COLORS.length
              ? all.get(i).getSource()
              : i == slot ? "The rest" : "";
      points.add(
          new Plot.Series(
              label,
              COLORS[slot],
              Plot.Style.POINTS,
              List.of(new Plot.Point(all.get(i).getAuc(), all.get(i).getAbc()))));
    }
    return new Plot(
        "Displays on the ABC-AUC plane",
        Plot.Axis.linear("AUC (higher keeps more gamut)"),
        Plot.Axis.linear("ABC (lower keeps grays neutral)"),
        List.of(),
        points);
  }
}
