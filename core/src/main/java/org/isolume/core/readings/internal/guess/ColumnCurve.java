package org.isolume.core.readings.internal.guess;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.gsdf.Gsdf;
import org.isolume.core.readings.internal.grid.SheetCell;
import org.isolume.core.readings.internal.notation.Levels;
import org.isolume.core.readings.internal.notation.Phrase;
import org.isolume.core.readings.internal.notation.Term;
import org.jspecify.annotations.Nullable;

/**
 * A column's numbers against the levels of one display, and what their shape says about them. A
 * cell without a number is NaN, and no test counts it.
 */
final class ColumnCurve {
  /** PS3.14's equation 7-2, which spreadsheets use, is this many JNDs from the exact inverse. */
  private static final double APPROXIMATION = 0.12;

  private static final double MAX_ROOM_LIGHT = 3;
  private static final int MAX_POINTS = 64;
  private static final Pattern EXPONENT = Pattern.compile("\\d[eE]");

  final int column;

  /** The header, with the display's name if a row gives one. */
  final Phrase header;

  /** Whether spots or room light stand in its column too, as they do under readings. */
  boolean annotated;

  private final double[] values;
  private final double[] levels;

  /** The indices of the grays that have a number, in the order of their levels. */
  private final int[] grays;

  private int decimals;
  private int digits;
  private @Nullable Boolean gsdfInSomeLight;

  /**
   * @param levels for each cell, on any scale; NaN for a patch that is not gray
   */
  ColumnCurve(int column, Phrase header, List<SheetCell> cells, double[] levels) {
    this.column = column;
    this.header = header;
    this.levels = levels;
    values = cells.stream().mapToDouble(cell -> cell.number()).toArray();
    grays =
        IntStream.range(0, values.length)
            .filter(i -> !Double.isNaN(values[i] + levels[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> levels[i]))
            .mapToInt(i -> i)
            .toArray();
    for (SheetCell cell : cells.subList(0, Math.min(cells.size(), 300))) {
      if (cell.isNumber()) {
        countDigits(cell.text());
      }
    }
    if (cells.stream().anyMatch(cell -> cell.isNumber() && EXPONENT.matcher(cell.text()).find())) {
      decimals = 12;
    }
  }

  /** Raises the column's decimals and significant digits to those of a number as it is written. */
  private void countDigits(String number) {
    int mark = -1;
    int significant = 0;
    int end = 0;
    for (; end < number.length() && "0123456789.,+-".indexOf(number.charAt(end)) >= 0; end++) {
      char each = number.charAt(end);
      mark = each == '.' || each == ',' ? end : mark;
      significant += each > '0' || (each == '0' && significant > 0) ? 1 : 0;
    }
    decimals = Math.max(decimals, mark < 0 ? 0 : end - mark - 1);
    digits = Math.max(digits, significant);
  }

  /** Whether numbers in the order of their levels could be a display's luminances. */
  static boolean rises(double[] values) {
    int last = values.length - 1;
    if (last < 1 || Arrays.stream(values).filter(value -> value < 0).count() > last / 8) {
      return false;
    }
    // Strides and thirds, so that repeats, noise and a bad reading or two do not decide.
    int stride = Math.max(1, last / 17);
    long falls =
        IntStream.iterate(stride, i -> i <= last, i -> i + stride)
            .filter(i -> values[i] < 0.9 * values[i - stride])
            .count();
    int third = Math.max(1, values.length / 3);
    double dark = Arrays.stream(values, 0, third).sorted().toArray()[0];
    double[] bright = Arrays.stream(values, last + 1 - third, last + 1).sorted().toArray();
    return 4 * falls * stride <= last && bright[bright.length / 2] >= Math.max(3 * dark, 3);
  }

  static double[] reversed(double[] values) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[values.length - 1 - i])
        .toArray();
  }

  boolean rises() {
    return rises(Arrays.stream(grays).mapToDouble(i -> values[i]).toArray());
  }

  int count() {
    return (int) Arrays.stream(values).filter(value -> !Double.isNaN(value)).count();
  }

  double black() {
    return grays.length == 0 ? Double.NaN : values[grays[0]];
  }

  double white() {
    return grays.length == 0 ? Double.NaN : values[grays[grays.length - 1]];
  }

  double max() {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).max().orElse(0);
  }

  boolean isWhole() {
    return decimals == 0;
  }

  /** Whether it is a straight line over the levels, as a row number or a target's JND index is. */
  boolean isStraight() {
    double span = white() - black();
    return grays.length >= 4
        && span != 0
        && Arrays.stream(grays)
            .allMatch(
                i -> Math.abs(black() + span * share(i) - values[i]) <= 0.006 * Math.abs(span));
  }

  /** Whether it is the levels on another scale, or counts the rows. */
  boolean isLevelsOrCount() {
    boolean counts =
        values.length > 2
            && IntStream.range(1, values.length).allMatch(i -> values[i] == values[i - 1] + 1);
    return counts
        || (isStraight()
            && (black() == 0
                ? Levels.isTop(white()) || (white() < 256 && isWhole())
                : black() == 1 && white() <= grays.length));
  }

  /** Whether it bends upwards as far as any display's luminance does. */
  boolean isShapedLikeLuminance() {
    return grays.length >= 5
        && rises()
        && white() >= 20
        && white() >= 20 * black()
        && values[grays[grays.length / 2]] < 0.42 * white();
  }

  /** Whether it is the GSDF between its own ends, to within rounding. */
  boolean isGsdf() {
    if (grays.length < 5 || white() > Gsdf.MAX_LUMINANCE || !(white() > 5 * black())) {
      return false;
    }
    // A target that is looked up in PS3.14's table is at whole JND indices.
    boolean fromTable =
        digits >= 4
            && Arrays.stream(sample())
                .allMatch(
                    i ->
                        Math.abs(jnd(values[i]) - Math.rint(jnd(values[i])))
                            <= 0.02 + jndRounding(i));
    return departure(0) <= (fromTable ? 1 : APPROXIMATION);
  }

  /** Whether it is about the GSDF, if need be with some room light added: a target made roughly. */
  boolean isNearGsdf() {
    return grays.length >= 5
        && IntStream.rangeClosed(0, 120).anyMatch(step -> departure(0.025 * step) <= 1.5);
  }

  /** Whether it is the GSDF to within rounding, as it stands or with some room light added. */
  boolean isGsdfInSomeLight() {
    if (gsdfInSomeLight == null) {
      gsdfInSomeLight =
          isGsdf() || (isShapedLikeLuminance() && departure(bestLight()) <= APPROXIMATION);
    }
    return gsdfInSomeLight;
  }

  private double bestLight() {
    // The departure falls towards the right amount of light, and rises beyond it.
    double low = 0;
    double high = MAX_ROOM_LIGHT;
    while (high - low > 1e-4) {
      double middle = (low + high) / 2;
      if (departure(middle) < departure(middle + 1e-5)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private double departure(double added) {
    int first = grays[0];
    int last = grays[grays.length - 1];
    double low = jnd(values[first] + added);
    double high = jnd(values[last] + added);
    double worst = 0;
    for (int i : sample()) {
      double share = share(i);
      double rounding =
          jndRounding(i) + (1 - share) * jndRounding(first) + share * jndRounding(last);
      worst =
          Math.max(worst, Math.abs(jnd(values[i] + added) - low - share * (high - low)) - rounding);
    }
    return worst;
  }

  private int[] sample() {
    int stride = grays.length <= 256 ? 1 : grays.length / MAX_POINTS;
    return IntStream.iterate(0, i -> i < grays.length, i -> i + stride)
        .map(i -> grays[i])
        .toArray();
  }

  private double share(int i) {
    double lowest = levels[grays[0]];
    return (levels[i] - lowest) / (levels[grays[grays.length - 1]] - lowest);
  }

  private static double jnd(double luminance) {
    return Gsdf.jndOrFirst(Math.min(luminance, Gsdf.MAX_LUMINANCE));
  }

  private double jndRounding(int i) {
    return jnd(values[i] + rounding(i)) - jnd(values[i]);
  }

  /** Half a unit in the last place, for a column of fixed decimals or of significant digits. */
  private double rounding(int i) {
    double magnitude = values[i] == 0 ? -99 : Math.floor(Math.log10(Math.abs(values[i])));
    return 0.5 * Math.pow(10, Math.max(-decimals, magnitude + 1 - digits));
  }

  /** Whether each number is what a formula gives, to within rounding and a slack of its own. */
  private boolean follows(IntToDoubleFunction formula, IntToDoubleFunction slack) {
    return follows(formula, slack, 0);
  }

  private boolean follows(IntToDoubleFunction formula, IntToDoubleFunction slack, int mistyped) {
    int compared = 0;
    int misses = 0;
    for (int i = 0; i < values.length; i++) {
      double wanted = formula.applyAsDouble(i);
      if (!Double.isNaN(wanted + values[i])) {
        if (Math.abs(values[i] - wanted)
                > 1.01 * (rounding(i) + slack.applyAsDouble(i)) + 1e-4 * Math.abs(wanted)
            && ++misses > mistyped) {
          return false;
        }
        compared++;
      }
    }
    return compared >= Math.max(2, count() - 2);
  }

  private double at(int i) {
    return i < 0 || i >= values.length ? Double.NaN : values[i];
  }

  boolean isMultipleOf(ColumnCurve other, double factor) {
    return follows(
        i -> factor * other.values[i],
        i -> factor * other.rounding(i) + (factor == 1 ? 0 : 1e-3 * Math.abs(values[i])));
  }

  boolean isAnyMultipleOf(ColumnCurve other) {
    return other.white() > 0 && isMultipleOf(other, white() / other.white());
  }

  /**
   * The row that shows what separates the two columns, or -1. It is the median of the three darkest
   * that both have, so that one bad cell does not decide.
   */
  private int rowOfOffset(ColumnCurve other) {
    List<Integer> rows =
        Arrays.stream(grays)
            .filter(i -> !Double.isNaN(other.values[i]))
            .limit(3)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> values[i] - other.values[i]))
            .toList();
    return rows.isEmpty() ? -1 : rows.get(rows.size() / 2);
  }

  /** How far its dark grays are above the other column's, or NaN. */
  double offsetFrom(ColumnCurve other) {
    int row = rowOfOffset(other);
    return at(row) - other.at(row);
  }

  /** Whether it is the other column plus one amount. One cell under L′ may be mistyped. */
  boolean isOffsetFrom(ColumnCurve other) {
    int row = rowOfOffset(other);
    if (row < 0) {
      return false;
    }
    double offset = at(row) - other.at(row);
    double ofOffset = rounding(row) + other.rounding(row);
    boolean primed = header.includesRoomLight() && !other.header.includesRoomLight();
    return follows(
        i -> other.values[i] + offset,
        i -> other.rounding(i) + ofOffset,
        primed && grays.length >= 10 && offset > ofOffset ? 1 : 0);
  }

  /** What a spreadsheet would have worked it out as from the other column, or empty. */
  String derivationFrom(ColumnCurve other) {
    if (isMultipleOf(other, 3.426259) || isMultipleOf(other, 1 / 3.426259)) {
      return header.has(Term.UNIT) || other.header.has(Term.UNIT) ? "the same in another unit" : "";
    }
    if ((Math.abs(white() - 1) < 1e-3
            || (Math.abs(white() - 100) < 1e-3 && !header.namesLuminance()))
        && isAnyMultipleOf(other)) {
      return "relative luminance";
    }
    // The slack leaves room for room light, which matters less as the luminance rises.
    if (white() > 100
        && follows(
            i -> Double.isNaN(other.values[i]) ? Double.NaN : jnd(other.values[i]),
            i ->
                Double.isNaN(other.values[i])
                    ? 0
                    : 1 + jnd(other.values[i] + 2) - jnd(other.values[i]))) {
      return "JND index";
    }
    if (follows(i -> Math.log(other.values[i]), i -> 0.02)) {
      return "logarithm";
    }
    for (int step : new int[] {-1, 1}) {
      if (follows(
          i -> Math.abs(other.values[i] - other.at(i + step)), i -> 20 * other.rounding(i))) {
        return "difference between steps";
      }
      if (follows(i -> (other.values[i] + other.at(i + step)) / 2, i -> 10 * other.rounding(i))) {
        return "mean of neighbouring steps";
      }
    }
    return "";
  }

  /** Whether it spans the JND indices of the other column's luminances in a straight line. */
  boolean isJndLineOf(ColumnCurve other) {
    return isStraight()
        && other.white() > 0
        && (Math.abs(white() / jnd(other.white()) - 1) < 0.08
            || Math.abs(white() / (jnd(other.white()) - jnd(other.black())) - 1) < 0.08)
        && (black() > 10 || black() == 0 || other.black() < 0.1);
  }

  /** Whether each number lies among those of the others, as their mean or median does. */
  boolean isAmong(List<ColumnCurve> others) {
    for (int i = 0; i < values.length; i++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (ColumnCurve other : others) {
        if (!Double.isNaN(other.values[i])) {
          low = Math.min(low, other.values[i] - other.rounding(i));
          high = Math.max(high, other.values[i] + other.rounding(i));
        }
      }
      if (values[i] < low - rounding(i) || values[i] > high + rounding(i)) {
        return false;
      }
    }
    return others.size() > 1;
  }

  /**
   * Whether the two differ by no more than two readings of one display would, but for some room
   * light.
   */
  boolean agreesWith(ColumnCurve other, double added) {
    return follows(i -> other.values[i] + added, i -> 0.03 * (other.values[i] + 0.5));
  }
}
