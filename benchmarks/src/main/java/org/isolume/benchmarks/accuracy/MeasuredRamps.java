package org.isolume.benchmarks.accuracy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.isolume.core.color.Chromaticity;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Srgb;
import org.isolume.core.color.Xyz;
import org.isolume.core.display.Display;
import org.isolume.core.measurement.Measurements;
import org.isolume.core.measurement.Ramp;
import org.isolume.core.measurement.SeenReading;
import org.isolume.core.readings.ReadOptions;
import org.isolume.core.readings.ReadingsReader;

/**
 * A real display, from its measured ramps of red, green, blue and gray at all 256 levels. Between
 * levels it is linear. A mixed colour is the sum of its channels, plus what the measured gray
 * differs from that sum at the level of its lowest channel. The noise of the original readings
 * therefore counts as the display's own unevenness.
 */
final class MeasuredRamps implements Display {
  private static final List<Rgb> CORNERS =
      List.of(new Rgb(1, 0, 0), new Rgb(0, 1, 0), new Rgb(0, 0, 1), Rgb.WHITE);

  private final List<List<Xyz>> ramps;

  private MeasuredRamps(List<List<Xyz>> ramps) {
    this.ramps = ramps;
  }

  /** A file with grays alone gets sRGB's primaries, each with the gray's curve. */
  static MeasuredRamps read(Path file) {
    Measurements all;
    try {
      all = ReadingsReader.read(file.toString(), Files.readAllBytes(file), ReadOptions.NONE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<List<SeenReading>> ramps =
        CORNERS.stream().map(corner -> Ramp.toward(corner, all).steps()).toList();
    if (ramps.stream().allMatch(ramp -> ramp.size() == 256)) {
      return new MeasuredRamps(
          ramps.stream()
              .map(
                  ramp ->
                      ramp.stream().map(step -> Objects.requireNonNull(step.seenXyz())).toList())
              .toList());
    }
    double[] grays = Ramp.gray(all).luminances();
    Xyz black = Chromaticity.D65.withLuminance(grays[0]);
    return new MeasuredRamps(
        CORNERS.stream()
            .map(corner -> Xyz.of(Srgb.TO_XYZ.apply(corner.toArray())))
            .map(
                color ->
                    Arrays.stream(grays)
                        .mapToObj(gray -> black.plus(color.times(gray - grays[0])))
                        .toList())
            .toList());
  }

  @Override
  public Xyz show(Rgb drive) {
    double[] levels = drive.toArray();
    double lowest = Math.min(levels[0], Math.min(levels[1], levels[2]));
    Xyz light = at(3, lowest);
    for (int c = 0; c < 3; c++) {
      light = light.plus(at(c, levels[c])).minus(at(c, lowest));
    }
    return light;
  }

  /** As a colorimeter reads it: 0.3% of noise in common, 0.1% in each sensor, and 0.003 cd/m². */
  Xyz read(Rgb drive, Random random) {
    double common = 1 + 0.003 * random.nextGaussian();
    return Xyz.of(
        Arrays.stream(show(drive).toArray())
            .map(
                value ->
                    Math.max(
                        1e-4,
                        value * (common + 0.001 * random.nextGaussian())
                            + 0.003 * random.nextGaussian()))
            .toArray());
  }

  private Xyz at(int ramp, double level) {
    int below = Math.min(254, (int) (255 * level));
    Xyz low = ramps.get(ramp).get(below);
    return low.plus(ramps.get(ramp).get(below + 1).minus(low).times(255 * level - below));
  }
}
