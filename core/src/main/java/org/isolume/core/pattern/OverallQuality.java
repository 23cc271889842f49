package org.isolume.core.pattern;

import java.awt.Rectangle;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** TG18-OIQ, which is TG18-QC without its Cx targets. */
final class OverallQuality {
  private static final int CELL = Tg18Visual.PATCH;
  private static final int LINES = 191;
  private static final int TILE = 46;
  private static final String WORDS = "QUALITYCONTROL";

  private final Sheet sheet;

  private OverallQuality(Sheet sheet) {
    this.sheet = sheet;
  }

  static void draw(Sheet sheet) {
    OverallQuality pattern = new OverallQuality(sheet);
    sheet.fill(sheet.whole(), sheet.level(128));
    pattern.patches();
    pattern.grid();
    pattern.rampsAndBands();
    pattern.crosstalk();
    pattern.lettering(207, 0);
    pattern.lettering(411, 128);
    pattern.lettering(615, 255);
    for (int x : List.of(12, 824)) {
      for (int y : List.of(12, 870)) {
        pattern.linePairs(x, y, x > 12, y > 12);
      }
    }
    pattern.linePairs(418, 441, false, false);
  }

  /** Sixteen levels up the left, along the top and down the right; 5 and 95 percent below. */
  private void patches() {
    for (int i = 0; i < 16; i++) {
      int column = Math.max(0, Math.min(5, i - 5));
      int row = i < 5 ? 5 - i : Math.max(0, i - 10);
      Tg18Visual.cornerPatch(sheet, 206 + CELL * column, 206 + CELL * row, 8 + 16 * i);
    }
    fill(308, 716, CELL, CELL, 0);
    fill(334, 742, 51, 51, 13);
    fill(614, 716, CELL, CELL, 255);
    fill(640, 742, 51, 51, 242);
  }

  private void grid() {
    Rectangle outer = sheet.box(9, 9, 1006, 1006);
    for (int at = 104; at <= 920; at += CELL) {
      Rectangle crossing = sheet.box(at, at, 1, 1);
      sheet.fill(new Rectangle(crossing.x, outer.y, 1, outer.height), sheet.level(LINES));
      sheet.fill(new Rectangle(outer.x, crossing.y, outer.width, 1), sheet.level(LINES));
    }
    sheet.frame(outer, sheet.pixels(3), sheet.level(LINES));
    sheet.frame(sheet.box(205, 205, 615, 615), sheet.pixels(3), sheet.level(LINES));
  }

  private void rampsAndBands() {
    Rectangle left = sheet.box(26, 256, 64, 512);
    IntUnaryOperator rising = y -> Math.min(sheet.level(255), y * sheet.level(256) / left.height);
    sheet.shade(left, (x, y) -> rising.applyAsInt(left.height - 1 - y));
    sheet.shade(sheet.box(935, 256, 64, 512), (x, y) -> rising.applyAsInt(y));
    fill(105, 155, 815, 25, 242);
    fill(105, 180, 815, 25, 13);
    fill(309, 164, 407, 16, 13);
    fill(309, 180, 407, 16, 242);
  }

  private void crosstalk() {
    fill(224, 15, 576, 43, 255);
    fill(224, 58, 576, 43, 0);
    fill(509, 15, 6, 43, 249);
    fill(509, 58, 6, 43, 6);
    for (int i = 0; i < 9; i++) {
      int length = 256 >> i;
      for (int x : List.of(497 - length, 527)) {
        fill(x, 22 + 3 * i, length, 3, 0);
        fill(x, 91 - 3 * i, length, 3, 255);
      }
    }
  }

  /** Each letter is one level nearer to its panel than the one before. */
  private void lettering(int left, int panel) {
    fill(left, 820, 203, 100, panel);
    int perWord = WORDS.length() / 2;
    for (int i = 0; i < WORDS.length(); i++) {
      int contrast = WORDS.length() - i;
      sheet.letter(
          sheet.box(left + 4 + 28 * (i % perWord), i < perWord ? 839 : 877, 28, 23),
          WORDS.substring(i, i + 1),
          sheet.level(panel == 255 ? panel - contrast : panel + contrast));
    }
  }

  private void linePairs(int left, int top, boolean mirrored, boolean flipped) {
    fill(left, top, 188, 142, 64);
    fill(left + 2, top + 2, 4 * TILE, 3 * TILE, 128);
    for (int row = 1; row < 3; row++) {
      for (int column = 0; column < 4; column++) {
        int x = left + 2 + TILE * (mirrored ? 3 - column : column);
        int y = top + 2 + TILE * (flipped ? 2 - row : row);
        boolean strong = column < 2;
        sheet.bars(
            sheet.box(x, y, TILE, TILE),
            row == 1,
            column % 2 == 0 ? 2 : 4,
            sheet.level(strong ? 0 : 128),
            sheet.level(strong ? 255 : 130));
      }
    }
  }

  private void fill(int x, int y, int width, int height, int level) {
    sheet.fill(sheet.box(x, y, width, height), sheet.level(level));
  }
}
