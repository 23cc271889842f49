package org.isolume.benchmarks;

import java.util.List;
import java.util.Map;
import org.isolume.core.Text;

/** Prints a benchmark's named figures. */
public final class Figures {
  private Figures() {}

  /** As a table under the title, or as one JSON object if the arguments hold --json. */
  public static void print(String title, Map<String, Double> figures, String[] args) {
    boolean json = List.of(args).contains("--json");
    List<String> lines =
        figures.entrySet().stream()
            .map(
                figure ->
                    Text.format(
                        json ? "\"%s\": %.1f" : "%-36s %8.1f", figure.getKey(), figure.getValue()))
            .toList();
    System.out.println(
        json ? "{" + String.join(", ", lines) + "}" : title + "\n" + String.join("\n", lines));
  }
}
