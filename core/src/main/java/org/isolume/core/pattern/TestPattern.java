package org.isolume.core.pattern;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** One of the standard patterns, by name. */
public final class TestPattern {
  /** The 12-bit level of 8-bit white. */
  static final int SIXTEEN_TIMES_WHITE = 4080;

  private static final int FULL_WHITE = 4095;
  private static final int USUAL_BARS = 32;
  private static final int MIN_SIDE = 256;
  private static final int MAX_SIDE = 16_384;
  private static final int MAX_PIXELS = 1 << 26;

  private static final List<Family> FAMILIES =
      List.of(
          new Family(
              "TG18-LN",
              "Luminance response: a patch for the meter at each of the 18 levels",
              SIXTEEN_TIMES_WHITE,
              "-%02d",
              IntStream.rangeClosed(1, 18).boxed().toList(),
              Fields::luminance),
          new Family(
              "TG18-UN",
              "Uniformity by eye: a flat field at 10 or 80 percent",
              FULL_WHITE,
              "%d",
              List.of(10, 80),
              Fields::uniform),
          new Family(
              "TG18-UNL",
              "Uniformity by meter: the same with five places marked",
              FULL_WHITE,
              "%d",
              List.of(10, 80),
              Fields::uniformWithOutlines),
          single(
              "TG18-CT",
              "Contrast by eye: corners and half discs in 16 patches",
              SIXTEEN_TIMES_WHITE,
              Tg18Visual::contrast),
          single(
              "TG18-MP",
              "Bit depth: 16 slow ramps with 8-bit and 10-bit ticks",
              FULL_WHITE,
              Tg18Visual::bitDepth),
          single(
              "TG18-AD",
              "Room light: 49 ever stronger bar patterns on black",
              FULL_WHITE,
              Tg18Visual::ambient),
          single(
              "TG18-OIQ",
              "Overall quality: patches, ramps, line pairs and lettering",
              SIXTEEN_TIMES_WHITE,
              OverallQuality::draw),
          single(
              "TG270-sQC",
              "Quick check: faint bars on each of the 18 levels",
              SIXTEEN_TIMES_WHITE,
              Tg270Visual::simple),
          single(
              "TG270-pQC",
              "Physicist's check: two contrasts and four periods on 18 levels",
              SIXTEEN_TIMES_WHITE,
              Tg270Visual::physicist),
          new Family(
              "TG270-ULN",
              "Luminance and uniformity: a level in nine fields; any level from 0 to 255",
              SIXTEEN_TIMES_WHITE,
              "-%03d",
              IntStream.range(0, 18).mapToObj(i -> 15 * i).toList(),
              Fields::ninths),
          digits(
              DigitPattern.RESOLUTION, "Resolution, Isolume's own: ten digits in one-pixel lines"),
          digits(DigitPattern.NOISE, "Noise, Isolume's own: six digits in small faint dots"),
          new Family(
              "HARDCOPY-BARS",
              "Printers: evenly spaced bars for a densitometer; 2 to 256 of them",
              FULL_WHITE,
              "-%d",
              List.of(USUAL_BARS),
              Fields::hardcopyBars));

  private final Family family;
  private final int number;

  private TestPattern(Family family, int number) {
    this.family = family;
    this.number = number;
  }

  /** The names of the families, such as TG18-LN and TG18-CT. */
  public static List<String> families() {
    return FAMILIES.stream().map(Family::name).toList();
  }

  /** The one pattern that a name such as {@code TG18-LN-09} or {@code tg18-unl80} stands for. */
  public static TestPattern named(String name) {
    List<TestPattern> patterns = all(name);
    if (patterns.size() > 1) {
      throw new BadInputException(
          Text.format(
              "%s is a set of %d patterns. Name one, such as %s.",
              patterns.get(0).family.name(), patterns.size(), patterns.get(0).name()));
    }
    return patterns.get(0);
  }

  /** The same, or for a family's name its usual members. The report's prefix may be left out. */
  public static List<TestPattern> all(String name) {
    String wanted = key(name);
    for (Family family : FAMILIES) {
      String prefix = key(family.name());
      if (wanted.equals(prefix)) {
        return family.usual().stream().map(number -> new TestPattern(family, number)).toList();
      }
      if (!family.suffix().isEmpty() && wanted.matches(prefix + "\\d{1,4}")) {
        int number = Integer.parseInt(wanted.substring(prefix.length()));
        if (!family.has(number)) {
          throw new BadInputException(
              Text.format("%s has no number %d. %s.", family.name(), number, family.purpose()));
        }
        return List.of(new TestPattern(family, number));
      }
    }
    throw new BadInputException(
        "No pattern is called "
            + Text.quote(name)
            + ". There are "
            + String.join(", ", families())
            + " and "
            + DailyCheck.NAME
            + ".");
  }

  /** Refuses a size at which no pattern can be drawn. */
  public static void requireSize(int width, int height) {
    if (Math.min(width, height) < MIN_SIDE
        || Math.max(width, height) > MAX_SIDE
        || width * height > MAX_PIXELS) {
      throw new BadInputException(
          Text.format(
              "A pattern cannot be %d by %d: a side has %d to %d pixels, and the whole at most %d million.",
              width, height, MIN_SIDE, MAX_SIDE, MAX_PIXELS / 1_000_000));
    }
  }

  public String name() {
    return family.name() + Text.format(family.suffix(), number);
  }

  /** What it is for, in a line. */
  public String purpose() {
    return family.purpose();
  }

  /**
   * @param bits 8 or 12
   */
  public PatternImage draw(int width, int height, int bits) {
    Sheet sheet = new Sheet(width, height, bits);
    family.painter().accept(sheet, number);
    return sheet.finish(family.twelveBitWhite());
  }

  /** Without case, punctuation, the report's prefix, or the depth in names such as LN12-01. */
  private static String key(String name) {
    return name.toUpperCase(Locale.ROOT)
        .replaceFirst("^(TG-?18|TG-?270|ISOLUME|HARDCOPY(?=.))", "")
        .replaceFirst("LN(8|12)-", "LN")
        .replaceAll("[-_ ]", "");
  }

  private static Family single(String name, String purpose, int white, Consumer<Sheet> painter) {
    return new Family(
        name, purpose, white, "", List.of(0), (sheet, number) -> painter.accept(sheet));
  }

  private static Family digits(DigitPattern kind, String purpose) {
    return new Family(
        kind.family(),
        purpose + "; any number from 1 to " + DigitPattern.MAX_NUMBER,
        SIXTEEN_TIMES_WHITE,
        "-%d",
        List.of(1),
        kind::draw);
  }

  private record Family(
      String name,
      String purpose,
      int twelveBitWhite,
      String suffix,
      List<Integer> usual,
      ObjIntConsumer<Sheet> painter) {
    boolean has(int number) {
      return switch (name) {
        case "TG270-ULN" -> number <= 255;
        case "HARDCOPY-BARS" -> number >= 2 && number <= 256;
        case "ISOLUME-RESOLUTION", "ISOLUME-NOISE" -> number >= 1;
        default -> usual.contains(number);
      };
    }
  }
}
