package org.isolume.core.readings.internal.notation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** Works out what scale a file's levels are on. */
public final class Levels {
  private static final Pattern PATTERN_NAME =
      Pattern.compile(
          "(?i)(?:TG[-_ ]?18[-_ ]?)?[LB]N(?:[-_ ]?(?:8|12)[-_ ]|[-_ ])?(\\d{1,2})(?:\\.\\w{3,4})?");

  /** TG270's patterns are named after their level, as in TG270-ULN8-015. So is "DDL 15". */
  private static final Pattern LEVEL_NAME =
      Pattern.compile(
          "(?i)(?:(?:TG[-_ ]?270[-_ ]?)?ULN(?:(?:8|12)(?=[-_ ]))?|ddl|gl|level|gr[ae]y(?: level)?|p|l|step|pattern|patch)[ _=-]?(\\d{1,5})");

  private static final Pattern BRACKETED = Pattern.compile(" ?[(\\[].*");
  private static final int MAX_NAME = 60;
  private static final Map<String, Integer> TOPS =
      Map.of("8", 255, "10", 1023, "12", 4095, "16", 65_535, "percent", 100);

  /** The TG18-LN patterns step by 60 in 10 bits and by 240 in 12, and so end short of the top. */
  private static final Map<Integer, Integer> PATTERN_TOPS = Map.of(1020, 1023, 4080, 4095);

  private static final Set<Integer> USUAL_COUNTS = Set.of(18, 52, 256, 1024, 4096);

  private Levels() {}

  /** The number in a name such as TG18-LN12-07, or 0. */
  public static int patternNumber(String cell) {
    Matcher name = PATTERN_NAME.matcher(bare(cell));
    return name.matches() ? Integer.parseInt(name.group(1)) : 0;
  }

  /** The level or the number of the pattern that some words stand for, or NaN. */
  public static double named(String cell) {
    String bare = bare(cell);
    for (Pattern form : bare.isEmpty() ? List.<Pattern>of() : List.of(PATTERN_NAME, LEVEL_NAME)) {
      Matcher name = form.matcher(bare);
      if (name.matches()) {
        return Integer.parseInt(name.group(1));
      }
    }
    return Double.NaN;
  }

  /** A name without what follows it about the quantity, as in "LN01 luminance (cd/m2)". */
  private static String bare(String cell) {
    if (cell.isEmpty()
        || cell.length() > MAX_NAME
        || !Character.isLetter(cell.charAt(0))
        || cell.chars().noneMatch(Character::isDigit)) {
      return "";
    }
    String name = BRACKETED.matcher(cell).replaceFirst("");
    int end = name.length();
    while (end > 0 && !Character.isDigit(name.charAt(end - 1))) {
      end--;
    }
    boolean quantity =
        end < name.length()
            && name.charAt(end) != '.'
            && new Phrase(name.substring(end))
                .without(Term.UNIT, Term.LUMINANCE, Term.MEASURED)
                .isEmpty()
            && !name.endsWith("%");
    return quantity ? name.substring(0, end) : name;
  }

  /** Whether a level is white on a usual scale. */
  public static boolean isTop(double level) {
    return level == (int) level
        && (level == 1 || TOPS.containsValue((int) level) || PATTERN_TOPS.containsKey((int) level));
  }

  public static boolean isUsualCount(int count) {
    return USUAL_COUNTS.contains(count);
  }

  /** Whether five or more numbers rise in equal steps, but for rounding. */
  public static boolean areEven(double[] sorted) {
    int last = sorted.length - 1;
    double span = last < 4 ? 0 : sorted[last] - sorted[0];
    return span > 0
        && IntStream.rangeClosed(0, last)
            .allMatch(i -> Math.abs(sorted[0] + span * i / last - sorted[i]) <= 0.006 * span);
  }

  /** Refuses luminances without levels unless their spacing is beyond doubt. */
  public static void requireEvenSpacing(int count, boolean saidToBeEven) {
    if (count < 2 || !(USUAL_COUNTS.contains(count) || saidToBeEven)) {
      throw new BadInputException(
          "it has "
              + count
              + " luminances and no levels, where 18, 52 or 256 are usual. Add a level"
              + " column, or give --levels even if they are evenly spaced from black to white.");
    }
  }

  /**
   * The function from a level as written to a drive from 0 to 1.
   *
   * @param scale as a form's field gives it, or empty
   */
  public static DoubleUnaryOperator scale(double[] written, String scale, List<String> notes) {
    double[] levels = Arrays.stream(written).sorted().distinct().toArray();
    double max = levels[levels.length - 1];
    if (scale.equals("pattern")) {
      return level -> (level - 1) / 17;
    }
    if (scale.equals("signed") || (scale.isEmpty() && levels[0] == -1 && max == 1)) {
      notes.add("The levels run from -1 for black to 1 for white.");
      boolean tg18 = levels.length == 18 && areEven(levels);
      return level -> tg18 ? Math.rint((level + 1) / 2 * 17) / 17 : (level + 1) / 2;
    }
    Integer given = TOPS.get(scale);
    if (given == null && !scale.isEmpty()) {
      throw new BadInputException(
          "--levels is 8, 10, 12, 16 or percent for a file with levels, not "
              + Text.quote(scale)
              + ".");
    }
    if (given == null && levels.length == 18 && levels[0] <= 1 && max == levels[0] + 17) {
      notes.add("The 18 consecutive numbers were taken as the patterns TG18-LN-01 to -18.");
      return level -> (level - levels[0]) / 17;
    }
    if (given == null && levels[0] == 1 && max == levels.length && (max == 52 || max == 256)) {
      notes.add(
          "The " + levels.length + " consecutive numbers were taken as evenly spaced levels.");
      return level -> (level - 1) / (max - 1);
    }
    Integer fullTop = PATTERN_TOPS.get((int) max);
    if (fullTop != null && (given == null || given.equals(fullTop))) {
      notes.add("Level " + (int) max + ", the last TG18-LN pattern, was taken as white.");
      return level -> level / max;
    }
    if (given == null && max != 1 && !(max == (int) max && TOPS.containsValue((int) max))) {
      throw new BadInputException(
          "its highest level is "
              + Text.number(max)
              + ", which is white on no usual scale. Add the"
              + " reading for white, or give --levels 8, 10, 12, 16 or percent.");
    }
    double top = given == null ? max : given;
    if (given == null && top == 100) {
      notes.add("The levels end at 100 and were taken as percent.");
    }
    boolean roundedTg18 =
        levels.length == 18
            && IntStream.range(0, 18).allMatch(i -> Math.abs(levels[i] / top - i / 17.0) <= 0.005);
    return roundedTg18 && top <= 100
        ? level -> Math.rint(level / top * 17) / 17
        : level -> level / top;
  }
}
