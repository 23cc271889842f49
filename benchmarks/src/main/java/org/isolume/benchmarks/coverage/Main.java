package org.isolume.benchmarks.coverage;

import io.grpc.Channel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.isolume.cli.common.Connection;
import org.isolume.core.Text;
import org.isolume.v1.Metric;

/** Judges 2,000 displays with each kind of meter, or with {@code --quick} 200. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    int trials = List.of(args).contains("--quick") ? 200 : 2000;
    Map<String, IntervalCoverage> results = new LinkedHashMap<>();
    try (Connection connection = Connection.inProcess()) {
      Channel services = connection.channel();
      results.put(
          "good meter",
          new IntervalCoverage(services, 1)
              .ofMeter(IntervalCoverage.GOOD, SimulatedDisplay::grays, trials));
      results.put(
          "poor meter",
          new IntervalCoverage(services, 2)
              .ofMeter(IntervalCoverage.POOR, SimulatedDisplay::grays, trials));
      results.put("corrected sensor", new IntervalCoverage(services, 3).ofCorrectedSensor(trials));
      results.put(
          "colour sweeps",
          new IntervalCoverage(services, 4)
              .ofMeter(IntervalCoverage.GOOD, SimulatedDisplay::sweeps, trials / 10));
    }
    System.out.println(List.of(args).contains("--json") ? json(results) : table(results));
  }

  private static String table(Map<String, IntervalCoverage> results) {
    List<String> lines = new ArrayList<>();
    lines.add("| Intervals that held | " + String.join(" | ", results.keySet()) + " |");
    lines.add("|" + "---|".repeat(results.size() + 1));
    for (Metric metric : Metric.values()) {
      if (results.values().stream().anyMatch(each -> each.percents().containsKey(metric))) {
        lines.add(
            row(
                metric.name(),
                results,
                each ->
                    each.percents().containsKey(metric)
                        ? Text.format("%.1f%%", each.percents().get(metric))
                        : "-"));
      }
    }
    lines.add(row("Verdicts marked marginal", results, each -> String.valueOf(each.marked())));
    lines.add(
        row("Verdicts that the meter turned", results, each -> String.valueOf(each.turned())));
    lines.add(row("Of those, not marked", results, each -> String.valueOf(each.turnedUnmarked())));
    return String.join("\n", lines);
  }

  private static String row(
      String name, Map<String, IntervalCoverage> results, Function<IntervalCoverage, String> cell) {
    return results.values().stream()
        .map(cell)
        .collect(Collectors.joining(" | ", "| " + name + " | ", " |"));
  }

  private static String json(Map<String, IntervalCoverage> results) {
    return results.entrySet().stream()
        .map(
            result ->
                Text.format(
                    "\"%s\": {\"marked\": %d, \"turned\": %d, \"turnedUnmarked\": %d, \"heldPercent\": {%s}}",
                    result.getKey(),
                    result.getValue().marked(),
                    result.getValue().turned(),
                    result.getValue().turnedUnmarked(),
                    result.getValue().percents().entrySet().stream()
                        .map(each -> Text.format("\"%s\": %.2f", each.getKey(), each.getValue()))
                        .collect(Collectors.joining(", "))))
        .collect(Collectors.joining(",\n", "{", "}"));
  }
}
