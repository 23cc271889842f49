package org.isolume.benchmarks.accuracy;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;

/** The figures of several trials together. */
record LcdSummary(String title, List<LcdTrial> trials) {
  String table() {
    return Text.format(
            "| %d %s | Median, %% | Worst, %% | In the predicted range | Its top over the truth |\n|---|---|---|---|---|\n",
            trials.size(), title)
        + rows("| %s | %.2f | %.2f | %d | %.2f |", "\n")
        + Text.format(
            "\n\nTable, pair and cube are within %.2f points of the link on gray52.", gap());
  }

  String json() {
    return rows(
            "\"%s\": {\"median\": %.3f, \"worst\": %.3f, \"inRange\": %d, \"topOverTruth\": %.3f}",
            ", ")
        + Text.format(", \"grayGap\": %.3f, \"panels\": %d", gap(), trials.size());
  }

  private double gap() {
    return trials.stream().mapToDouble(LcdTrial::grayGap).max().orElseThrow();
  }

  private String rows(String format, String separator) {
    return IntStream.range(0, LcdTrial.NAMES.size())
        .mapToObj(
            i -> {
              List<LcdTrial.Outcome> all = trials.stream().map(each -> each.link().get(i)).toList();
              return Text.format(
                  format,
                  LcdTrial.NAMES.get(i),
                  median(all, LcdTrial.Outcome::error),
                  all.stream().mapToDouble(LcdTrial.Outcome::error).max().orElseThrow(),
                  all.stream().filter(LcdTrial.Outcome::isInRange).count(),
                  median(all, each -> each.predicted().getHighPercent() / each.error()));
            })
        .collect(Collectors.joining(separator));
  }

  private static <T> double median(List<T> all, ToDoubleFunction<T> value) {
    double[] sorted = all.stream().mapToDouble(value).sorted().toArray();
    return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
