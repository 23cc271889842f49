package org.isolume.core.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.GsdfRange;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the 256 shades together. It first finds the path nearest to the targets that never gets
 * darker, then swaps shades while that evens the steps across 1, 5 and 15 levels. Those steps are
 * taken from every level, so no level counts for more than another.
 */
final class EvenSteps {
  private static final int CHOICES = 16;
  private static final int[] SPANS = {1, 5, 15};

  /** In JNDs for a u′v′ of 0.01: enough to prefer the more neutral of two equal shades. */
  private static final double TINT_WEIGHT = 0.3;

  /** A fall costs more than any path without one. */
  private static final double FALL = 1e9;

  /** A shade for one input, with its distance from that input's target and its tint, in JNDs. */
  private record Choice(Shade shade, double error, double tint) {}

  private record Path(Choice last, double cost, @Nullable Path before) {}

  private EvenSteps() {}

  static List<Shade> between(Shade black, Shade white, Shades shades) {
    GsdfRange range = new GsdfRange(black.jnd(), white.jnd());
    List<List<Choice>> choices = new ArrayList<>();
    choices.add(List.of(new Choice(black, 0, 0)));
    for (int input = 1; input < 255; input++) {
      double target = range.jndAt(input / 255.0);
      choices.add(
          shades.near(range.luminanceAt(input / 255.0)).stream()
              .filter(shade -> shades.isNeutral(shade, white.color()))
              .limit(CHOICES)
              .map(
                  shade ->
                      new Choice(
                          shade, shade.jnd() - target, TINT_WEIGHT * shades.tint(shade) / 0.01))
              .toList());
    }
    choices.add(List.of(new Choice(white, 0, 0)));
    Choice[] table = nearestPath(choices);
    boolean improved = true;
    while (improved) {
      improved = false;
      for (int input = 1; input < 255; input++) {
        for (Choice choice : choices.get(input)) {
          if (!falls(table[input - 1], choice)
              && !falls(choice, table[input + 1])
              && unevenness(table, input, choice)
                  < unevenness(table, input, table[input]) - 1e-12) {
            table[input] = choice;
            improved = true;
          }
        }
      }
    }
    return IntStream.range(0, 256).mapToObj(input -> table[input].shade()).toList();
  }

  private static Choice[] nearestPath(List<List<Choice>> choices) {
    List<Path> paths = List.of(new Path(choices.get(0).get(0), 0, null));
    for (List<Choice> next : choices.subList(1, choices.size())) {
      List<Path> before = paths;
      paths = next.stream().map(choice -> extend(before, choice)).toList();
    }
    Choice[] table = new Choice[choices.size()];
    int input = table.length;
    for (Path path = paths.get(0); path != null; path = path.before()) {
      table[--input] = path.last();
    }
    return table;
  }

  private static Path extend(List<Path> paths, Choice choice) {
    Path best = paths.get(0);
    double lowest = Double.POSITIVE_INFINITY;
    for (Path path : paths) {
      double cost = path.cost() + (falls(path.last(), choice) ? FALL : 0);
      if (cost < lowest) {
        lowest = cost;
        best = path;
      }
    }
    return new Path(
        choice, lowest + choice.error() * choice.error() + choice.tint() * choice.tint(), best);
  }

  /** Fourth powers, because a display is judged by its worst step. */
  private static double unevenness(Choice[] table, int input, Choice choice) {
    double sum = fourth(choice.error()) + fourth(choice.tint());
    for (int span : SPANS) {
      sum += input >= span ? fourth(choice.error() - table[input - span].error()) : 0;
      sum += input + span < table.length ? fourth(choice.error() - table[input + span].error()) : 0;
    }
    return sum;
  }

  private static boolean falls(Choice from, Choice to) {
    return to.shade().luminance() < from.shade().luminance();
  }

  private static double fourth(double value) {
    return value * value * value * value;
  }
}
