package org.isolume.core.measurement;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;

/** Checks the stability of a run from the patches that were read more than once. */
public final class Repeats {
  private static final double UNSTEADY = 0.03;

  /** In cd/m²: keeps a meter's dark noise from counting as a large share. */
  private static final double DARK = 0.5;

  private static final int MAX_SERIES = 64;

  private record Extremes(Reading low, Reading high) {
    Extremes with(Extremes other) {
      return new Extremes(
          other.low.luminance() < low.luminance() ? other.low : low,
          other.high.luminance() >= high.luminance() ? other.high : high);
    }

    double spread() {
      return (high.luminance() - low.luminance()) / (low.luminance() + DARK);
    }
  }

  private Repeats() {}

  /**
   * The notes for a report: none without repeats, and otherwise that they were averaged. The note
   * names the worst pair if it differs by 3% of (luminance + 0.5 cd/m²) or more.
   */
  public static List<String> notes(Measurements measurements) {
    Map<Rgb, Extremes> byPatch = extremes(measurements);
    if (byPatch.size() == measurements.readings().size()) {
      return List.of();
    }
    Extremes worst =
        byPatch.values().stream().max(Comparator.comparingDouble(Extremes::spread)).orElseThrow();
    return List.of(
        "Repeated readings of a patch were averaged."
            + (worst.spread() < UNSTEADY
                ? ""
                : " Rows "
                    + worst.low.row()
                    + " and "
                    + worst.high.row()
                    + " are the same patch but read "
                    + Text.number(worst.low.luminance())
                    + " and "
                    + Text.number(worst.high.luminance())
                    + " cd/m²: the display or the meter was not steady, so measure again before relying on this."));
  }

  /** Whether two readings of a patch differ by 3% of (luminance + 0.5 cd/m²) or more. */
  public static boolean areUnsteady(Measurements measurements) {
    return extremes(measurements).values().stream().anyMatch(each -> each.spread() >= UNSTEADY);
  }

  /**
   * The grays as separate series: the first reading of each, then the second, and so on. A gray
   * that was read fewer times keeps all its readings. Empty if no gray was repeated. Past 64
   * repeats, the 64 series are those of every 64th reading.
   */
  public static List<Measurements> series(Measurements measurements) {
    Map<Rgb, List<Reading>> byPatch = new LinkedHashMap<>();
    measurements.readings().stream()
        .filter(reading -> reading.drive().isGray())
        .forEach(
            reading ->
                byPatch.computeIfAbsent(reading.drive(), key -> new ArrayList<>()).add(reading));
    int count =
        Math.min(MAX_SERIES, byPatch.values().stream().mapToInt(List::size).max().orElse(0));
    List<Measurements> series = new ArrayList<>();
    for (int i = 0; count > 1 && i < count; i++) {
      List<Reading> readings = new ArrayList<>();
      for (List<Reading> repeats : byPatch.values()) {
        for (int k = i; k < repeats.size(); k += MAX_SERIES) {
          readings.add(repeats.get(k));
        }
        if (i >= repeats.size()) {
          readings.addAll(repeats);
        }
      }
      series.add(
          new Measurements(
              measurements.source(),
              readings,
              measurements.geometry(),
              measurements.roomLight(),
              measurements.measuredThrough(),
              List.of()));
    }
    return series;
  }

  private static Map<Rgb, Extremes> extremes(Measurements measurements) {
    Map<Rgb, Extremes> byPatch = new LinkedHashMap<>();
    measurements
        .readings()
        .forEach(
            reading ->
                byPatch.merge(reading.drive(), new Extremes(reading, reading), Extremes::with));
    return byPatch;
  }
}
