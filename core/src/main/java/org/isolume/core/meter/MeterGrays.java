package org.isolume.core.meter;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.RoomLight;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.qa.GrayResponse;
import org.jspecify.annotations.Nullable;

/**
 * One meter's readings of a display's grays, as seen.
 *
 * @param grays in rising order
 */
public record MeterGrays(String name, List<Gray> grays) {
  /**
   * In cd/m²: above the first a meter's noise is a share of the reading, below the second a floor.
   */
  private static final double BRIGHT = 10;

  private static final double DARK = 2;

  /**
   * @param level from 0 to 255
   * @param deviation of one reading, in cd/m²; zero when there was only one
   */
  public record Gray(double level, double luminance, double deviation, int count) {}

  /** The grays that all of them read. Room light that any of them gives counts for all. */
  public static List<MeterGrays> inCommon(List<Measurements> meters, int atLeast) {
    RoomLight light =
        meters.stream()
            .map(Measurements::roomLight)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    List<Map<Double, List<Double>>> byLevel =
        meters.stream().map(each -> byLevel(each.withRoomLight(light))).toList();
    List<Double> shared =
        byLevel.get(0).keySet().stream()
            .filter(level -> byLevel.stream().allMatch(each -> each.containsKey(level)))
            .toList();
    if (shared.size() < atLeast) {
      throw new BadInputException(
          "The meters have "
              + shared.size()
              + " gray levels in common, and "
              + atLeast
              + " are needed. Read the 18 TG18 levels with each.");
    }
    return IntStream.range(0, meters.size())
        .mapToObj(
            i ->
                new MeterGrays(
                    meters.get(i).source(),
                    shared.stream()
                        .map(level -> gray(level, byLevel.get(i).getOrDefault(level, List.of())))
                        .toList()))
        .toList();
  }

  /** What stands in for the truth where no meter is the reference. */
  public static MeterGrays meanOf(List<MeterGrays> meters) {
    List<Gray> first = meters.get(0).grays;
    return new MeterGrays(
        "the mean of the " + meters.size() + " meters",
        IntStream.range(0, first.size())
            .mapToObj(
                i ->
                    new Gray(
                        first.get(i).level(),
                        meters.stream().mapToDouble(each -> each.grays.get(i).luminance()).sum()
                            / meters.size(),
                        0,
                        1))
            .toList());
  }

  public double[] luminances() {
    return grays.stream().mapToDouble(Gray::luminance).toArray();
  }

  /** At the gray with this index, as a share. Not a number where either was too dark to measure. */
  public double differenceFrom(MeterGrays reference, int index) {
    double own = grays.get(index).luminance();
    double other = reference.grays.get(index).luminance();
    return own > 0 && other > 0 ? own / other - 1 : Double.NaN;
  }

  /** The pooled standard deviation of the bright grays, as a share. Null without repeats. */
  public @Nullable Double repeatability() {
    return pooled(gray -> gray.luminance() >= BRIGHT, gray -> gray.deviation() / gray.luminance());
  }

  /** The pooled standard deviation of the dark grays, in cd/m². Null without repeats. */
  public @Nullable Double darkNoise() {
    return pooled(gray -> gray.luminance() < DARK, Gray::deviation);
  }

  /** Null unless the 18 TG18 levels are among the grays. */
  public @Nullable GrayResponse response() {
    double[] seen =
        grays.stream()
            .filter(gray -> gray.level() % 15 == 0)
            .mapToDouble(Gray::luminance)
            .toArray();
    return seen.length == 18 && Gsdf.jndOrFirst(seen[17]) > Gsdf.jndOrFirst(seen[0])
        ? GrayResponse.of(seen)
        : null;
  }

  private @Nullable Double pooled(Predicate<Gray> chosen, ToDoubleFunction<Gray> deviation) {
    int freedom = grays.stream().filter(chosen).mapToInt(gray -> gray.count() - 1).sum();
    double squares =
        grays.stream()
            .filter(chosen)
            .mapToDouble(gray -> (gray.count() - 1) * Math.pow(deviation.applyAsDouble(gray), 2))
            .sum();
    return freedom == 0 ? null : Math.sqrt(squares / freedom);
  }

  private static Map<Double, List<Double>> byLevel(Measurements measurements) {
    Map<Double, List<Double>> byLevel = new TreeMap<>();
    for (SeenReading reading : measurements.seen()) {
      if (reading.seenLuminance() > Gsdf.MAX_LUMINANCE) {
        throw new BadInputException(
            measurements.source()
                + ": row "
                + reading.row()
                + ": "
                + Text.number(reading.seenLuminance())
                + " cd/m² is above the GSDF's range, which ends at 4000.");
      }
      if (reading.drive().isGray()) {
        // An 8-bit level that was written at 10 bits or in percent is still that level.
        double level = 255 * reading.drive().green();
        level = Math.abs(level - Math.rint(level)) <= 0.15 ? Math.rint(level) : level;
        byLevel.computeIfAbsent(level, key -> new ArrayList<>()).add(reading.seenLuminance());
      }
    }
    return byLevel;
  }

  private static Gray gray(double level, List<Double> readings) {
    double mean = readings.stream().mapToDouble(each -> each).sum() / readings.size();
    double squares = readings.stream().mapToDouble(each -> (each - mean) * (each - mean)).sum();
    return new Gray(
        level, mean, Math.sqrt(squares / Math.max(1, readings.size() - 1)), readings.size());
  }
}
