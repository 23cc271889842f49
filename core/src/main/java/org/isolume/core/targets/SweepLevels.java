package org.isolume.core.targets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the 8-bit drives of one colour sweep together, by dynamic programming. It evens the steps
 * to the next drive and those across 15 pixel values, which are taken from every drive.
 */
final class SweepLevels {
  /** A long step is judged more strictly than a short one. */
  private static final double LONG_STEP_WEIGHT = 16;

  /** Keeps the hue from wandering for the sake of a step. */
  private static final double COLOR_WEIGHT = 0.1;

  private record Choice(Rgb drive, Lab color) {}

  private record Route(Choice last, double cost, @Nullable Route before) {
    /** The latest choices, newest first. */
    List<Choice> latest(int count) {
      List<Choice> choices = new ArrayList<>();
      for (Route route = this; route != null && choices.size() < count; route = route.before) {
        choices.add(route.last);
      }
      return choices;
    }
  }

  private SweepLevels() {}

  /**
   * @param exact the unrounded drives of evenly spaced pixels, from black to the corner
   * @param black the drive of the channels that are off
   */
  static List<Rgb> choose(List<Rgb> exact, Rgb corner, Rgb black, Display display, Xyz white) {
    int last = exact.size() - 1;
    int span = Math.max(1, Math.round(last / 17f));
    List<Lab> aims = exact.stream().map(drive -> Lab.of(display.show(drive), white)).toList();
    List<Route> routes = List.of(new Route(new Choice(black, aims.get(0)), 0, null));
    for (int i = 1; i <= last; i++) {
      List<Rgb> drives =
          i == last ? List.of(exact.get(i).rounded(8)) : around(exact.get(i), corner, black);
      double shortAim = aims.get(i).deltaE2000(aims.get(i - 1));
      double longAim = aims.get(i).deltaE2000(aims.get(Math.max(0, i - span)));
      // Routes that end alike have the same future, so only the cheapest of them is kept.
      Map<List<Choice>, Route> best = new LinkedHashMap<>();
      for (Rgb drive : drives) {
        Choice choice = new Choice(drive, Lab.of(display.show(drive), white));
        double own = COLOR_WEIGHT * fourth(choice.color.deltaE2000(aims.get(i)));
        Map<Choice, Double> steps = new LinkedHashMap<>();
        for (Route route : routes) {
          List<Choice> before = route.latest(span);
          before.forEach(
              each -> steps.computeIfAbsent(each, key -> key.color.deltaE2000(choice.color)));
          double cost =
              own
                  + fourth(steps.getOrDefault(route.last, 0.0) - shortAim)
                  + LONG_STEP_WEIGHT
                      * fourth(steps.getOrDefault(before.get(before.size() - 1), 0.0) - longAim);
          Route longer = new Route(choice, route.cost + cost, route);
          best.merge(longer.latest(span), longer, (a, b) -> a.cost <= b.cost ? a : b);
        }
      }
      routes = List.copyOf(best.values());
    }
    List<Choice> choices =
        Collections.min(routes, (a, b) -> Double.compare(a.cost, b.cost)).latest(exact.size());
    Collections.reverse(choices);
    return choices.stream().map(Choice::drive).toList();
  }

  /** Each channel that is on, rounded up or down. */
  private static List<Rgb> around(Rgb exact, Rgb corner, Rgb black) {
    return IntStream.range(0, 8)
        .mapToObj(
            ups -> {
              double[] drive = black.toArray();
              for (int c = 0; c < 3; c++) {
                if (corner.toArray()[c] > 0) {
                  drive[c] = (Math.floor(255 * exact.toArray()[c]) + (ups >> c & 1)) / 255;
                }
              }
              return Rgb.clamped(drive[0], drive[1], drive[2]);
            })
        .distinct()
        .toList();
  }

  private static double fourth(double value) {
    return value * value * value * value;
  }
}
