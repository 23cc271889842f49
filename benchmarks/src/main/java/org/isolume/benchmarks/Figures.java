package org.isolume.benchmarks;

import java.util.List;
import java.util.Map;
import org.isolume.core.Text;

/** Prints a benchmark's named figures. */
public final class Figures {
  private Figures() {}

  /** As a table under the title, or as one JSON object if the arguments hold --json. */
  public static void print(String title, Map<String, Double> figures, String[] args) {
    print(title, figures, 1, args);
  }

  /** The same with this many decimals. */
  public static void print(String title, Map<String, Double> figures, int decimals, String[] args) {
    String number = "." + decimals + "f";
    boolean json = List.of(args).contains("--json");
    List<String> lines =
        figures.entrySet().stream()
            .map(
                figure ->
                    Text.format(
                        (json ? "\"%s\": %" : "%-36s %8") + number,
                        figure.getKey(),
                        figure.getValue()))
            .toList();
    System.out.println(
        json ? "{" + String.join(", ", lines) + "}" : title + "\n" + String.join("\n", lines));
  }
}
