package org.isolume.daemon.run;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.isolume.core.calibration.VideoLut;
import org.isolume.core.color.Rgb;
import org.isolume.v1.PatchReading;

/**
 * Finds and maps the uneven levels of a display, such as one that repeats or skips a level where
 * its own table rounds. No curve through their neighbours predicts such levels, so those that a
 * calibration rests on are read one by one. The video LUT must be linear meanwhile.
 */
record UnevenLevels(PatchReader reader, Series series) {
  private static final String PHASE = "Mapping levels";

  private static final int MAX_ROUNDS = 4;
  static final int PROBED_LEVELS = 6;
  private static final int REPEATS_FOR_NOISE = 9;

  /** Two grays that are this far off, opposite ways, put a bright TG18 step about 6% out. */
  private static final double HARMFUL = 0.0075;

  /** A scatter within this factor of the threshold could be either. */
  private static final double DOUBTFUL = 1.2;

  /** As a share of the threshold. */
  private static final double SEEMS_SMOOTH = 0.9;

  /** In cd/m². Above it one reading of a patch is enough. */
  private static final double CLEAR_OF_DARK_NOISE = 1;

  /** Whether the grays scatter enough to matter. Where that is in doubt, a few more are read. */
  boolean arePresent() {
    if (areInDoubt()) {
      // Only a display that seems smooth is held to the budget, which allows for the last white.
      int count =
          Math.max(scatterAsShareOfThreshold(), darkAsShareOfHarmful()) > SEEMS_SMOOTH
              ? PROBED_LEVELS
              : ReadingBudget.allows(PROBED_LEVELS, reader.readings() - 1);
      if (count > 0) {
        read(darkestUnreadLevels(count), 1);
      }
      if (scatterAsShareOfThreshold() <= 1 && darkAsShareOfHarmful() > 1) {
        // Only the meter's noise excuses the scatter, and few readings have shown that so far.
        MeasuredPatch white = series.lastWhite().withoutReadings();
        reader.read(PHASE, white, REPEATS_FOR_NOISE);
        return scatterAsShareOfThreshold(white.noise()) > 1;
      }
    }
    return scatterAsShareOfThreshold() > 1;
  }

  /** Whether {@link #arePresent} would want to read more. It reads nothing itself. */
  boolean areInDoubt() {
    double share = scatterAsShareOfThreshold();
    return share < DOUBTFUL && Math.max(share, darkAsShareOfHarmful()) > 1 / DOUBTFUL;
  }

  /**
   * Reads the levels that the table uses at the TG18 grays, and builds the table again, until it
   * uses no unread level there or the budget is spent.
   *
   * @param table builds a table from the series as it then is
   * @return how many levels were read
   */
  int map(Supplier<VideoLut> table) {
    int end = ReadingBudget.endOfMapping(reader.readings());
    int times = reader.isManual() ? 1 : 2;
    Set<Integer> mapped = new HashSet<>();
    for (int round = 0; round < MAX_ROUNDS; round++) {
      VideoLut lut = table.get();
      List<Integer> levels =
          IntStream.range(1, 17)
              .flatMap(step -> levelsUnder(lut.apply(Rgb.gray(step / 17.0))))
              .distinct()
              .filter(level -> level > 0 && level < 255 && !mapped.contains(level))
              .limit(Math.max(0, end - reader.readings()) / times)
              .boxed()
              .toList();
      if (levels.isEmpty()) {
        break;
      }
      mapped.addAll(levels);
      read(levels, times);
      series.returnToWhite(PHASE);
    }
    return mapped.size();
  }

  private double darkAsShareOfHarmful() {
    return GrayScatter.of(series.readings()).dark() / HARMFUL;
  }

  private double scatterAsShareOfThreshold() {
    return scatterAsShareOfThreshold(reader.noise());
  }

  private double scatterAsShareOfThreshold(double meterNoise) {
    GrayScatter scatter = GrayScatter.of(series.readings());
    // Both estimates of the noise rest on few readings, and the bright grays may be uneven too.
    double noise = Math.min(meterNoise, scatter.bright());
    return Math.max(
        scatter.dark() / Math.max(HARMFUL, 1.25 * noise),
        scatter.bright() / Math.max(1.5 * HARMFUL, 2 * meterNoise));
  }

  /** Neighbouring levels show unevenness best, and most where a level is worth most. */
  private List<Integer> darkestUnreadLevels(int count) {
    List<PatchReading> grays = series.grays();
    double floor = Math.max(CLEAR_OF_DARK_NOISE, 1.5 * grays.get(0).getLuminance());
    int first =
        grays.stream()
            .filter(each -> each.getLuminance() >= floor)
            .mapToInt(UnevenLevels::level)
            .findFirst()
            .orElse(1);
    return IntStream.range(first, 255)
        .filter(level -> grays.stream().noneMatch(each -> level(each) == level))
        .limit(count)
        .boxed()
        .toList();
  }

  private static int level(PatchReading gray) {
    return (int) Math.round(255 * gray.getDrive().getGreen());
  }

  private void read(List<Integer> levels, int times) {
    series.readIrregular(
        PHASE,
        levels.stream()
            .map(level -> MeasuredPatch.through(UnaryOperator.identity(), Rgb.gray(level / 255.0)))
            .toList(),
        times);
  }

  /** The 8-bit levels that a drive's channels are at, or between. */
  private static IntStream levelsUnder(Rgb drive) {
    return Arrays.stream(drive.toArray())
        .mapToObj(
            channel ->
                IntStream.of(
                    (int) Math.floor(255 * channel + 0.01), (int) Math.ceil(255 * channel - 0.01)))
        .flatMapToInt(each -> each);
  }
}
