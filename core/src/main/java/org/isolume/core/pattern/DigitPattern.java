package org.isolume.core.pattern;

import java.awt.Rectangle;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/**
 * Isolume's own patterns for resolution and noise, which stand in for TG18-CX and TG18-AFC. Each
 * hides digits that its number decides, so that the answer cannot be learnt.
 */
public enum DigitPattern {
  /**
   * Two digits in the middle and in each corner, one in vertical lines a pixel wide and one in
   * horizontal lines. The lines average to their ground, so blur leaves nothing of them.
   */
  RESOLUTION(10),

  /** Three rows of two digits, in small faint dots that a noisy or mottled screen hides. */
  NOISE(6);

  static final int MAX_NUMBER = 9999;

  /** Each digit's 15 cells, three to a row from the top. */
  private static final List<String> SHAPES =
      List.of(
          "111101101101111",
          "010110010010111",
          "111001111100111",
          "111001111001111",
          "101101111001001",
          "111100111001111",
          "111100111101111",
          "111001001001001",
          "111101111101111",
          "111101111001111");

  private static final int GROUND = 128;
  private static final int LINE_CONTRAST = 8;

  /** A panel holds two digits, a cell apart and a cell from its edges. */
  private static final int COLUMNS = 9;

  private static final int ROWS = 7;

  /** A dot's side in units and its contrast in levels, for each row of digits. */
  private static final List<Integer> DOTS = List.of(6, 4, 3);

  private final int length;

  DigitPattern(int length) {
    this.length = length;
  }

  /** The kind of a pattern or a family, as {@link TestPattern} names it. */
  public static Optional<DigitPattern> of(String name) {
    return Arrays.stream(values()).filter(kind -> name.startsWith(kind.family())).findFirst();
  }

  public String family() {
    return "ISOLUME-" + name();
  }

  /** How many digits it hides. */
  public int length() {
    return length;
  }

  /** The name of one of the family that nobody can foresee. */
  public String randomName() {
    return family() + "-" + (1 + new SecureRandom().nextInt(MAX_NUMBER));
  }

  /** The digits in the pattern of this name, in reading order. */
  public String digitsIn(String name) {
    if (!name.matches(family() + "-[1-9]\\d{0,3}")) {
      throw new BadInputException(
          Text.format("%s is not a pattern such as %s-1234.", Text.quote(name), family()));
    }
    return digits(Integer.parseInt(name.substring(family().length() + 1)));
  }

  private String digits(int number) {
    // Random's sequence is fixed by its specification, so a pattern's name keeps its meaning.
    Random random = new Random(0x9E3779B97F4A7C15L * number + length);
    return Stream.generate(() -> String.valueOf(random.nextInt(10)))
        .limit(length)
        .collect(Collectors.joining());
  }

  void draw(Sheet sheet, int number) {
    sheet.fill(sheet.whole(), sheet.level(GROUND));
    String digits = digits(number);
    for (int panel = 0; panel < length / 2; panel++) {
      String pair = digits.substring(2 * panel, 2 * panel + 2);
      if (this == RESOLUTION) {
        drawLines(sheet, panel, pair);
      } else {
        drawDots(sheet, panel, pair);
      }
    }
  }

  /**
   * Each cell has a ground of its own. That hides the slight brightening that blurred lines leave
   * on a display whose response is curved.
   */
  private static void drawLines(Sheet sheet, int panel, String pair) {
    int cell = 2 * sheet.pixels(8);
    int margin = sheet.pixels(12);
    int right = sheet.width() - margin - COLUMNS * cell;
    int bottom = sheet.height() - margin - ROWS * cell;
    int left = List.of(margin, right, (margin + right) / 2, margin, right).get(panel) & ~1;
    int top = List.of(margin, margin, (margin + bottom) / 2, bottom, bottom).get(panel) & ~1;
    Random mottle = new Random(panel);
    for (int i = 0; i < COLUMNS * ROWS; i++) {
      int column = i % COLUMNS;
      int ground = GROUND + mottle.nextInt(7) - 3;
      int contrast = isInk(pair, column, i / COLUMNS) ? LINE_CONTRAST : 0;
      sheet.bars(
          new Rectangle(left + cell * column, top + cell * (i / COLUMNS), cell, cell),
          column < COLUMNS / 2,
          2,
          sheet.level(ground + contrast),
          sheet.level(ground - contrast));
    }
  }

  private static void drawDots(Sheet sheet, int panel, String pair) {
    int pitch = 24;
    int left = (Sheet.UNITS - COLUMNS * pitch) / 2;
    int top = 220 + (ROWS + 1) * pitch * panel;
    int dot = DOTS.get(panel);
    sheet.frame(sheet.box(left, top, COLUMNS * pitch, ROWS * pitch), 1, sheet.level(GROUND + 16));
    for (int i = 0; i < COLUMNS * ROWS; i++) {
      if (isInk(pair, i % COLUMNS, i / COLUMNS)) {
        int inset = (pitch - dot) / 2;
        sheet.fill(
            sheet.box(
                left + pitch * (i % COLUMNS) + inset,
                top + pitch * (i / COLUMNS) + inset,
                dot,
                dot),
            sheet.level(GROUND + dot));
      }
    }
  }

  private static boolean isInk(String pair, int column, int row) {
    return column % 4 != 0
        && row > 0
        && row < ROWS - 1
        && SHAPES.get(pair.charAt(column / 4) - '0').charAt(3 * (row - 1) + column % 4 - 1) == '1';
  }
}
