package org.isolume.core.colorqa;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.color.Bradford;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Lab;
import org.isolume.core.color.Matrix3;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.SeenReading;
import org.jspecify.annotations.Nullable;

/**
 * How near a display, as seen with its room light, comes to sRGB on the {@link AccuracyPatch}es.
 *
 * <p>The comparison is ICC's relative colorimetry: each side is adapted by Bradford from its own
 * white to D50, and black is not compensated. White's own colour therefore needs a test of its own.
 *
 * @param patches in the order of {@link AccuracyPatch#ALL}
 */
public record ColorAccuracy(List<Result> patches) {
  /** In 8-bit levels: room for a level that was rounded to 10 bits or to a tenth of a percent. */
  private static final double LEVEL_TOLERANCE = 0.15;

  /** In cd/m². Meters give no colour for a gray this dark, and it is taken as neutral. */
  private static final double TOO_DARK_FOR_COLOR = 1;

  private static final Matrix3 SRGB_TO_D50 =
      Bradford.adaptation(Chromaticity.D65.withLuminance(1), Xyz.D50).times(Srgb.TO_XYZ);

  /**
   * One patch. If it was read more than once, this is its worst reading.
   *
   * @param seen with Y in cd/m²
   */
  public record Result(AccuracyPatch patch, Xyz seen, Lab measured, Lab reference) {
    /** In CIEDE2000. */
    public double error() {
      return reference.deltaE2000(measured);
    }
  }

  /**
   * Null while any patch is {@linkplain #missing missing}.
   *
   * @throws BadInputException if white's colour is not that of any light
   */
  public static @Nullable ColorAccuracy measured(Measurements measurements) {
    Map<Rgb, List<Xyz>> readings = byPixel(measurements);
    if (!missing(readings).isEmpty()) {
      return null;
    }
    List<Xyz> whites = Objects.requireNonNull(readings.get(Rgb.WHITE));
    Xyz white = whites.stream().reduce(Xyz.ZERO, Xyz::plus).times(1.0 / whites.size());
    if (!whites.stream().allMatch(each -> each.x() > 0 && each.y() > 0 && each.z() > 0)) {
      throw new BadInputException(
          measurements.source() + ": white's colour is not that of any light. Check its x and y.");
    }
    Matrix3 toD50 = Bradford.adaptation(white, Xyz.D50);
    List<Result> results = new ArrayList<>();
    for (AccuracyPatch patch : AccuracyPatch.ALL) {
      double[] linear = Arrays.stream(patch.pixel().toArray()).map(Srgb::decode).toArray();
      Lab reference = Lab.of(Xyz.of(SRGB_TO_D50.apply(linear)), Xyz.D50);
      results.add(
          Objects.requireNonNull(readings.get(patch.pixel())).stream()
              .map(seen -> new Result(patch, seen, Lab.of(toD50.apply(seen), Xyz.D50), reference))
              .max(Comparator.comparingDouble(Result::error))
              .orElseThrow());
    }
    return new ColorAccuracy(List.copyOf(results));
  }

  /** The patches that were not read, or not in colour. */
  public static List<AccuracyPatch> missing(Measurements measurements) {
    return missing(byPixel(measurements));
  }

  public double meanError() {
    return patches.stream().mapToDouble(Result::error).average().orElseThrow();
  }

  public double maxError() {
    return patches.stream().mapToDouble(Result::error).max().orElseThrow();
  }

  public double maxStainError() {
    return patches.stream()
        .filter(each -> each.patch().group() == AccuracyPatch.Group.STAIN)
        .mapToDouble(Result::error)
        .max()
        .orElseThrow();
  }

  /** White as seen. Of repeated readings, it is the one farthest from their mean. */
  public Chromaticity white() {
    return patches.stream()
        .filter(each -> each.patch().pixel().equals(Rgb.WHITE))
        .findFirst()
        .orElseThrow()
        .seen()
        .chromaticity();
  }

  /** Red, green and blue as seen. One that gives no light is left out. */
  public List<Chromaticity> primaries() {
    return Stream.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1))
        .flatMap(pixel -> patches.stream().filter(each -> each.patch().pixel().equals(pixel)))
        .map(Result::seen)
        .filter(seen -> seen.y() > 0)
        .map(Xyz::chromaticity)
        .toList();
  }

  /** The share of sRGB's area in u′v′ that the primaries enclose, from 0 to 1. */
  public double gamutCoverage() {
    return GamutCoverage.ofSrgb(primaries());
  }

  private static List<AccuracyPatch> missing(Map<Rgb, List<Xyz>> readings) {
    return AccuracyPatch.ALL.stream().filter(each -> !readings.containsKey(each.pixel())).toList();
  }

  private static Map<Rgb, List<Xyz>> byPixel(Measurements measurements) {
    List<SeenReading> all = measurements.seen();
    Chromaticity neutral =
        all.stream()
            .filter(each -> each.drive().equals(Rgb.WHITE))
            .map(SeenReading::seenXyz)
            .filter(white -> white != null && white.y() > 0)
            .map(Xyz::chromaticity)
            .findFirst()
            .orElse(null);
    double added = measurements.missingRoomLight().y();
    Map<Rgb, List<Xyz>> readings = new HashMap<>();
    for (SeenReading reading : all) {
      Rgb pixel = reading.drive().rounded(8);
      Xyz seen = reading.seenXyz();
      if (seen == null
          && neutral != null
          && pixel.isGray()
          && reading.seenLuminance() - added < TOO_DARK_FOR_COLOR) {
        seen = neutral.withLuminance(reading.seenLuminance());
      }
      double[] given = reading.drive().toArray();
      double[] whole = pixel.toArray();
      if (seen != null
          && IntStream.range(0, 3)
              .allMatch(i -> 255 * Math.abs(given[i] - whole[i]) <= LEVEL_TOLERANCE)) {
        readings.computeIfAbsent(pixel, key -> new ArrayList<>()).add(seen);
      }
    }
    return readings;
  }
}
