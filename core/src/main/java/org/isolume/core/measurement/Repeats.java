package org.isolume.core.measurement;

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
    Map<Rgb, Extremes> byPatch = new LinkedHashMap<>();
    measurements
        .readings()
        .forEach(
            reading ->
                byPatch.merge(reading.drive(), new Extremes(reading, reading), Extremes::with));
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
}
