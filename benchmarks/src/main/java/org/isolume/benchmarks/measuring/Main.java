package org.isolume.benchmarks.measuring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.core.Text;
import org.isolume.core.display.Display;
import org.isolume.core.display.IdealPanel;
import org.isolume.daemon.emulator.MeasuredPanel;

/**
 * Calibrates 100 seeded panels, and each ideal panel with 20 seeds. {@code --quick} takes a fifth
 * of each, {@code --from=N} other seeds, {@code --thorough} runs as that flag does, and each file
 * of readings that is named adds a row.
 */
public final class Main {
  private Main() {}

  private record Group(String name, List<Trial> trials) {
    double percentile(ToDoubleFunction<Trial> value, double share) {
      return trials.stream()
          .mapToDouble(value)
          .sorted()
          .toArray()[(int) Math.ceil(share * trials.size()) - 1];
    }

    /** Takes a format for all its figures. */
    String print(String format) {
      return Text.format(
          format,
          name,
          trials.size(),
          trials.stream().filter(Trial::isWithinFivePercent).count(),
          percentile(Trial::trueErrorPercent, 0.5),
          percentile(Trial::trueErrorPercent, 0.95),
          percentile(Trial::trueErrorPercent, 1),
          percentile(Trial::readings, 0.5),
          percentile(Trial::readings, 1),
          trials.stream().filter(Trial::passed).count(),
          percentile(Trial::trueErrorAt52Percent, 0.5));
    }
  }

  public static void main(String[] args) {
    List<String> words = List.of(args);
    int count = words.contains("--quick") ? 20 : 100;
    int first =
        words.stream()
            .filter(word -> word.startsWith("--from="))
            .mapToInt(word -> Integer.parseInt(word.substring(7)))
            .findFirst()
            .orElse(1);
    boolean thorough = words.contains("--thorough");
    List<Group> groups = new ArrayList<>();
    try (Connection services = Connection.inProcess()) {
      groups.add(group("seeded", RandomPanel::new, first, count, services, thorough));
      Stream.concat(
              Arrays.stream(IdealPanel.values()).map(IdealPanel::id),
              words.stream().filter(word -> !word.startsWith("--")))
          .forEach(
              name -> {
                Display panel = MeasuredPanel.named(name);
                groups.add(
                    group(
                        name.replaceAll(".*[/\\\\]|\"", ""),
                        seed -> panel,
                        first,
                        count / 5,
                        services,
                        thorough));
              });
    }
    System.out.println(words.contains("--json") ? json(groups) : table(groups));
  }

  private static Group group(
      String name,
      IntFunction<Display> panel,
      int first,
      int count,
      Connection services,
      boolean thorough) {
    return new Group(
        name,
        IntStream.range(first, first + count)
            .mapToObj(seed -> Trial.run(panel.apply(seed), seed, services.channel(), thorough))
            .toList());
  }

  private static String table(List<Group> groups) {
    return "| Panels | Runs | Within 5% | True error: median | 95th percentile | Worst | Readings: median | Most | Verified within 10% | Median error at 52 levels |\n|"
        + "---|".repeat(10)
        + groups.stream()
            .map(
                group ->
                    group.print(
                        "\n| %s | %d | %d | %.1f%% | %.1f%% | %.1f%% | %.0f | %.0f | %d | %.1f%% |"))
            .collect(Collectors.joining());
  }

  private static String json(List<Group> groups) {
    return groups.stream()
        .map(
            group ->
                group.print(
                    "\"%s\": {\"runs\": %d, \"withinFivePercent\": %d, \"medianErrorPercent\": %.3f, \"p95ErrorPercent\": %.3f,"
                        + " \"maxErrorPercent\": %.3f, \"medianReadings\": %.0f, \"maxReadings\": %.0f, \"verified\": %d, \"medianErrorAt52Percent\": %.3f}"))
        .collect(Collectors.joining(",\n", "{", "}"));
  }
}
