package org.isolume.core.measurement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.color.Rgb;
import org.isolume.core.color.Xyz;
import org.jspecify.annotations.Nullable;

/** The readings on the line from black to a corner of the cube, in order, with repeats averaged. */
public record Ramp(String source, List<SeenReading> steps) {
  /** Two readings contradict each other when they differ by this factor and by the dark noise. */
  private static final double OUTLIER_FACTOR = 1.25;

  private static final double DARK_NOISE = 0.05;

  /**
   * The readings from black to a corner of the RGB cube, with room light added. It may be empty.
   *
   * @throws BadInputException if repeated readings of a patch differ by more than 25% plus 0.05
   *     cd/m²
   */
  public static Ramp toward(Rgb corner, Measurements measurements) {
    Map<Double, List<SeenReading>> byLevel = new TreeMap<>();
    for (SeenReading reading : measurements.seen()) {
      double level = levelOf(reading);
      if (reading
          .drive()
          .equals(new Rgb(level * corner.red(), level * corner.green(), level * corner.blue()))) {
        byLevel.computeIfAbsent(level, key -> new ArrayList<>()).add(reading);
      }
    }
    String source = measurements.source();
    return new Ramp(
        source, byLevel.values().stream().map(repeats -> mean(source, repeats)).toList());
  }

  /**
   * The gray readings from black to white, with room light added.
   *
   * @throws BadInputException if there are fewer than 5 levels, black or white is missing, white is
   *     hardly brighter than black, or repeated readings disagree
   */
  public static Ramp gray(Measurements measurements) {
    Ramp ramp = toward(Rgb.WHITE, measurements);
    int count = ramp.steps.size();
    if (count < 5) {
      throw new BadInputException(
          ramp.source
              + ": "
              + count
              + " gray levels are too few. Measure the 18 TG18 levels (0, 15, ..., 255) or more.");
    }
    if (!ramp.isWhole()) {
      throw new BadInputException(
          ramp.source
              + ": the reading for "
              + (levelOf(ramp.black()) > 0 ? "black (level 0)" : "white (the highest level)")
              + " is missing.");
    }
    return ramp.requireContrast();
  }

  /**
   * Returns this ramp, which must not be empty, if its top is clearly brighter than its black.
   *
   * @throws BadInputException if it is not
   */
  public Ramp requireContrast() {
    if (top().seenLuminance() < OUTLIER_FACTOR * black().seenLuminance() + DARK_NOISE) {
      throw new BadInputException(
          source
              + ": white, "
              + describe(top())
              + ", is hardly brighter than black, "
              + describe(black())
              + ". Check that the meter faced the patch, and the order of the columns (--columns).");
    }
    return this;
  }

  /** A reading's level on its ramp, from 0 at black to 1 at the corner. */
  public static double levelOf(SeenReading reading) {
    Rgb drive = reading.drive();
    return Math.max(drive.red(), Math.max(drive.green(), drive.blue()));
  }

  /** Whether both ends were measured. */
  public boolean isWhole() {
    return steps.size() > 1 && levelOf(black()) == 0 && levelOf(top()) == 1;
  }

  /**
   * The reading at the lowest level, which is black if {@link #isWhole}. The ramp must not be
   * empty.
   */
  public SeenReading black() {
    return steps.get(0);
  }

  /** The reading at the highest level. The ramp must not be empty. */
  public SeenReading top() {
    return steps.get(steps.size() - 1);
  }

  /** The levels in rising order, from 0 to 1. */
  public double[] levels() {
    return steps.stream().mapToDouble(Ramp::levelOf).toArray();
  }

  /** The luminance as seen (L′) at each level, in cd/m². */
  public double[] luminances() {
    return steps.stream().mapToDouble(SeenReading::seenLuminance).toArray();
  }

  /**
   * The readings at {@code count} (2 or more) evenly spaced levels from 0 to 1, or null unless each
   * was measured to within 0.15 of an 8-bit level.
   */
  public @Nullable List<SeenReading> evenlySpaced(int count) {
    double[] levels = levels();
    List<SeenReading> found = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double wanted = i / (count - 1.0);
      int at = Arrays.binarySearch(levels, wanted);
      if (at < 0) {
        at = Math.min(-at - 1, levels.length - 1);
        at = at > 0 && wanted - levels[at - 1] < Math.abs(levels[at] - wanted) ? at - 1 : at;
      }
      // Room for a level rounded to 10 bits or to a tenth of a percent, and for no other level.
      if (at < 0 || Math.abs(levels[at] - wanted) > 0.15 / 255) {
        return null;
      }
      found.add(steps.get(at));
    }
    return found;
  }

  /**
   * Returns this ramp, if no step falls by more than a display or a meter's noise explains.
   *
   * @throws BadInputException if a reading exceeds the next by more than 25% plus 0.05 cd/m²
   */
  public Ramp requireRising() {
    int fall = firstFall(steps);
    if (fall > 0) {
      throw fallAt(steps, fall);
    }
    return this;
  }

  /**
   * The ramp without its outliers: single readings that contradict their neighbours.
   *
   * @param notes receives a sentence for each outlier
   * @throws BadInputException if a contradiction involves the first or last reading, or the
   *     outliers are more than about 5% of the readings
   */
  public Ramp withoutWildReadings(List<String> notes) {
    List<SeenReading> kept = new ArrayList<>(steps);
    for (int fall = firstFall(kept); fall > 0; fall = firstFall(kept)) {
      if (fall < 2 || fall > kept.size() - 2 || steps.size() - kept.size() > steps.size() / 20) {
        throw fallAt(kept, fall);
      }
      SeenReading before = kept.get(fall - 2);
      SeenReading after = kept.get(fall + 1);
      boolean spike =
          departure(before, kept.get(fall - 1), after) > departure(before, kept.get(fall), after);
      SeenReading outlier = kept.remove(spike ? fall - 1 : fall);
      notes.add(
          "The reading in "
              + describe(outlier)
              + " contradicts its neighbours and was left out. Measure it again.");
    }
    return new Ramp(source, kept);
  }

  private static double departure(SeenReading before, SeenReading reading, SeenReading after) {
    double share = (levelOf(reading) - levelOf(before)) / (levelOf(after) - levelOf(before));
    double expected =
        (1 - share) * Math.cbrt(before.seenLuminance()) + share * Math.cbrt(after.seenLuminance());
    return Math.abs(Math.cbrt(reading.seenLuminance()) - expected);
  }

  private static int firstFall(List<SeenReading> steps) {
    for (int i = 1; i < steps.size(); i++) {
      if (isFarAbove(steps.get(i - 1), steps.get(i))) {
        return i;
      }
    }
    return -1;
  }

  private BadInputException fallAt(List<SeenReading> readings, int fall) {
    return new BadInputException(
        source
            + ": the luminance falls from "
            + describe(readings.get(fall - 1))
            + " to "
            + describe(readings.get(fall))
            + " as the level rises. Measure both again; if they stand, the display is not fit for use.");
  }

  private static boolean isFarAbove(SeenReading high, SeenReading low) {
    return high.seenLuminance() > OUTLIER_FACTOR * low.seenLuminance() + DARK_NOISE;
  }

  private static SeenReading mean(String source, List<SeenReading> repeats) {
    repeats.sort(Comparator.comparingDouble(SeenReading::seenLuminance));
    SeenReading low = repeats.get(0);
    SeenReading high = repeats.get(repeats.size() - 1);
    if (isFarAbove(high, low)) {
      throw new BadInputException(
          source
              + ": "
              + describe(low)
              + " and "
              + describe(high)
              + " are the same patch but disagree. Measure it again.");
    }
    double luminance = 0;
    Xyz color = Xyz.ZERO;
    int row = low.row();
    for (SeenReading reading : repeats) {
      Xyz xyz = reading.seenXyz();
      luminance += reading.seenLuminance() - low.seenLuminance();
      color = color == null || xyz == null ? null : color.plus(xyz.times(1.0 / repeats.size()));
      row = Math.min(row, reading.row());
    }
    return new SeenReading(
        low.drive(), low.seenLuminance() + luminance / repeats.size(), color, row);
  }

  private static String describe(SeenReading reading) {
    return "row " + reading.row() + " (" + Text.number(reading.seenLuminance()) + " cd/m²)";
  }
}
