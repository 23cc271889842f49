package org.isolume.benchmarks.accuracy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.display.IdealPanel;

/**
 * Prints each figure for each ideal panel beside the white paper's, and then those of flawed LCDs.
 * With --ramps it prints those of the real ramps in ../shared/data instead.
 */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    boolean quick = List.of(args).contains("--quick");
    if (List.of(args).contains("--ramps")) {
      printRamps(quick ? 1 : 2, List.of(args).contains("--json"));
      return;
    }
    List<IdealPanel> panels = quick ? List.of(IdealPanel.SRGB) : List.of(IdealPanel.values());
    List<Map<Figure, Double>> results = panels.stream().map(PanelTrial::run).toList();
    LcdSummary lcds =
        new LcdSummary(
            "simulated LCDs", IntStream.range(0, quick ? 2 : 12).mapToObj(LcdTrial::run).toList());
    System.out.println(
        List.of(args).contains("--json")
            ? "{" + json(panels, results) + ",\n\"lcds\": {" + lcds.json() + "}}"
            : table(panels, results) + "\n\n" + lcds.table());
  }

  private static void printRamps(int whites, boolean json) {
    Path data = Path.of("../shared/data");
    if (!Files.isDirectory(data.resolve("ramps"))) {
      System.err.println("The real ramps are read from " + data + ", which is missing.");
      System.exit(2);
    }
    RampTrials seen = RampTrials.run(data, RampTrials.SEEN, whites);
    RampTrials heldOut = RampTrials.run(data, RampTrials.HELD_OUT, whites);
    System.out.println(
        json
            ? "{\"seen\": " + seen.json() + ",\n\"heldOut\": " + heldOut.json() + "}"
            : "Ramps that were in view\n\n"
                + seen.table()
                + "\n\nRamps that were held out\n\n"
                + heldOut.table());
  }

  private static String table(List<IdealPanel> panels, List<Map<Figure, Double>> results) {
    StringBuilder text = new StringBuilder("| Isolume (White Paper 44) | Table |");
    panels.forEach(panel -> text.append(' ').append(panel.id()).append(" |"));
    text.append("\n|").append("---|".repeat(panels.size() + 2));
    for (Figure figure : Figure.values()) {
      text.append("\n| ").append(figure.label()).append(" | ").append(figure.table()).append(" |");
      for (int i = 0; i < panels.size(); i++) {
        Double paper = figure.inPaper(panels.get(i));
        text.append(Text.format(" %.3f", results.get(i).getOrDefault(figure, Double.NaN)))
            .append(paper == null ? " |" : Text.format(" (%.3f) |", paper));
      }
    }
    return text.toString();
  }

  private static String json(List<IdealPanel> panels, List<Map<Figure, Double>> results) {
    return IntStream.range(0, panels.size())
        .mapToObj(
            i ->
                Arrays.stream(Figure.values())
                    .map(
                        figure ->
                            Text.format(
                                "\"%s\": {\"isolume\": %.5f, \"paper\": %s}",
                                figure,
                                results.get(i).getOrDefault(figure, Double.NaN),
                                String.valueOf(figure.inPaper(panels.get(i)))))
                    .collect(Collectors.joining(", ", "\"" + panels.get(i).id() + "\": {", "}")))
        .collect(Collectors.joining(",\n"));
  }
}
