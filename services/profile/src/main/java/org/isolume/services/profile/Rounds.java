package org.isolume.services.profile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Reading;

/** Joins a later round of readings to the first. */
final class Rounds {
  /** Patches darker than this share of the brightest say little of the backlight. */
  private static final double BRIGHT = 0.02;

  /** As shares: the drift that noise could explain, and the most that is taken out. */
  private static final double NOISE = 0.003;

  private static final double MOST_DRIFT = 0.1;

  private Rounds() {}

  /**
   * The later readings are scaled to the first's by the patches that both hold, since a backlight
   * drifts between rounds and the fit would take that for uneven levels.
   */
  static Measurements join(Measurements first, Measurements later) {
    if (first.geometry() != later.geometry()
        || !first.measuredThrough().equals(later.measuredThrough())) {
      throw new BadInputException(
          later.source()
              + " was not measured as "
              + first.source()
              + " was. Use the same meter position and video LUT for both.");
    }
    double[] ratios = ratios(first, later);
    if (ratios.length == 0) {
      throw new BadInputException(
          later.source()
              + " shares no bright patch with "
              + first.source()
              + ". Measure white in both.");
    }
    double gain = (ratios[(ratios.length - 1) / 2] + ratios[ratios.length / 2]) / 2;
    if (2 * Arrays.stream(ratios).filter(ratio -> Math.abs(ratio - 1) > MOST_DRIFT).count()
        >= ratios.length) {
      throw new BadInputException(
          Text.format(
              "%s differs from %s by more than %.0f%% on the patches that both hold. Measure it on the same display with the same settings, and without the calibration loaded.",
              later.source(), first.source(), 100 * MOST_DRIFT));
    }
    boolean drifted = Math.abs(gain - 1) > NOISE;
    List<Reading> readings = new ArrayList<>(first.readings());
    for (Reading each : later.readings()) {
      readings.add(
          new Reading(
              each.drive(),
              each.luminance() / (drifted ? gain : 1),
              each.chromaticity(),
              each.row()));
    }
    List<String> notes = new ArrayList<>(first.notes());
    later.notes().stream().filter(note -> !notes.contains(note)).forEach(notes::add);
    if (drifted) {
      notes.add(
          Text.format(
              "The display was %.1f%% %s in %s, so those readings were scaled to the first round's.",
              100 * Math.abs(gain - 1), gain > 1 ? "brighter" : "dimmer", later.source()));
    }
    return new Measurements(
        first.source() + " and " + later.source(),
        readings,
        first.geometry(),
        first.roomLight(),
        first.measuredThrough(),
        notes);
  }

  /** Later over first luminance for each bright patch that both hold, in rising order. */
  private static double[] ratios(Measurements first, Measurements later) {
    Map<Rgb, Double> before = means(first);
    Map<Rgb, Double> after = means(later);
    double floor = BRIGHT * before.values().stream().max(Comparator.naturalOrder()).orElse(0.0);
    return before.entrySet().stream()
        .filter(patch -> patch.getValue() > floor && after.containsKey(patch.getKey()))
        .mapToDouble(patch -> after.getOrDefault(patch.getKey(), 0.0) / patch.getValue())
        .sorted()
        .toArray();
  }

  private static Map<Rgb, Double> means(Measurements round) {
    return round.readings().stream()
        .collect(
            Collectors.groupingBy(Reading::drive, Collectors.averagingDouble(Reading::luminance)));
  }
}
