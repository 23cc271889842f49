package org.isolume.core.qa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.measurement.Spot;
import org.jspecify.annotations.Nullable;

/**
 * How evenly a screen shows some grays.
 *
 * @param fields brightest first, and at least one
 */
public record Uniformity(List<Field> fields) {
  /** The two ways in which the standards put a figure on it. */
  public enum Formula {
    /** TG18: 200 (highest - lowest) / (highest + lowest). */
    EXTREMES,
    /** TG270's LUDM: 100 |L - median| / median. */
    FROM_MEDIAN;

    /**
     * The signed figure, in percent, for every pair or spot. The largest is the result.
     *
     * @param seen L′ in cd/m² at an odd number of spots
     */
    public DoubleStream percents(double[] seen) {
      double median = Arrays.stream(seen).sorted().toArray()[seen.length / 2];
      return IntStream.range(0, seen.length)
          .boxed()
          .flatMapToDouble(
              i ->
                  this == FROM_MEDIAN
                      ? DoubleStream.of(
                          percent(seen[i] - median, median), percent(median - seen[i], median))
                      : IntStream.range(0, seen.length)
                          .filter(k -> k != i)
                          .mapToDouble(k -> percent(seen[i] - seen[k], (seen[i] + seen[k]) / 2)));
    }

    private static double percent(double difference, double base) {
      return 100 * difference / Math.max(base, 1e-9);
    }
  }

  /** One gray, from 0 to 1, at five or nine spots. */
  public record Field(double level, Map<Spot, SeenReading> spots) {
    /**
     * Copies and validates the spots.
     *
     * @throws BadInputException unless they are those of {@link Spot#tour}, or if most read zero
     */
    public Field {
      spots = Collections.unmodifiableMap(new TreeMap<>(spots));
      String gray = "Uniformity at gray " + Text.number(255 * level);
      if (!spots.keySet().equals(Set.copyOf(Spot.tour(spots.size() <= 5 ? 5 : 9)))) {
        throw new BadInputException(
            gray + " needs the centre and the four corners, or all nine spots.");
      }
      if (spots.values().stream().filter(spot -> spot.seenLuminance() == 0).count()
          > spots.size() / 2) {
        throw new BadInputException(gray + " was too dark to measure.");
      }
    }

    /** This gray's luminance non-uniformity, in percent. */
    public double percent(Formula formula) {
      return formula
          .percents(spots.values().stream().mapToDouble(SeenReading::seenLuminance).toArray())
          .max()
          .orElseThrow();
    }

    /** The largest u′v′ distance between two spots. Null unless each was read in colour. */
    public @Nullable Double colorDistance() {
      List<Chromaticity> colors = new ArrayList<>();
      for (SeenReading spot : spots.values()) {
        Xyz light = spot.seenXyz();
        if (light == null || light.y() == 0) {
          return null;
        }
        colors.add(light.chromaticity());
      }
      return colors.stream()
          .flatMapToDouble(one -> colors.stream().mapToDouble(one::distanceTo))
          .max()
          .orElseThrow();
    }
  }

  /**
   * Groups readings by gray level.
   *
   * @param spots where each reading was taken, in the same order
   * @throws BadInputException if a reading is not gray or repeats a spot, or a gray lacks a spot or
   *     is too dark to measure
   */
  public static Uniformity of(List<SeenReading> readings, List<Spot> spots) {
    Map<Double, Map<Spot, SeenReading>> byLevel = new TreeMap<>(Comparator.reverseOrder());
    for (int i = 0; i < readings.size(); i++) {
      SeenReading reading = readings.get(i);
      if (!reading.drive().isGray()
          || byLevel
                  .computeIfAbsent(reading.drive().green(), level -> new EnumMap<>(Spot.class))
                  .put(spots.get(i), reading)
              != null) {
        throw new BadInputException(
            "Uniformity, row "
                + reading.row()
                + ": each reading must be of a gray, and the only one of it at its spot.");
      }
    }
    return new Uniformity(
        byLevel.entrySet().stream()
            .map(each -> new Field(each.getKey(), each.getValue()))
            .toList());
  }

  /** The luminance non-uniformity of the worst gray, in percent. */
  public double percent(Formula formula) {
    return fields.stream().mapToDouble(field -> field.percent(formula)).max().orElseThrow();
  }

  /**
   * The largest u′v′ distance on the brightest gray, as TG18 takes it on UNL80. Null unless each
   * spot was read in colour.
   */
  public @Nullable Double colorDistance() {
    return fields.get(0).colorDistance();
  }
}
