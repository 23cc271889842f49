package org.isolume.benchmarks.fleet;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.Text;

/** One group of results, by the names that the JSON gives them. */
final class FigureGroup {
  private final String group;
  private final Map<String, String> values = new LinkedHashMap<>();

  FigureGroup(String group) {
    this.group = group;
  }

  void count(String name, long value) {
    put(name, Long.toString(value));
  }

  void number(String name, double value) {
    put(name, Text.format("%.1f", value));
  }

  void percentiles(String name, double[] millis) {
    double[] sorted = Arrays.stream(millis).sorted().toArray();
    number(name + "MedianMillis", sorted[sorted.length / 2]);
    number(name + "P99Millis", sorted[(int) Math.ceil(0.99 * sorted.length) - 1]);
  }

  String json() {
    return values.entrySet().stream()
        .map(value -> '"' + value.getKey() + "\": " + value.getValue())
        .collect(Collectors.joining(", ", '"' + group + "\": {", "}"));
  }

  String text() {
    return values.entrySet().stream()
        .map(value -> Text.format("  %-36s %10s%n", value.getKey(), value.getValue()))
        .collect(Collectors.joining("", group + "\n", ""));
  }

  private void put(String name, String value) {
    values.put(name, value);
    System.err.println(group + "." + name + " " + value);
  }
}
