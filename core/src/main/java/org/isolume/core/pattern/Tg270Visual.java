package org.isolume.core.pattern;

import java.awt.Rectangle;
import java.util.List;

/** TG270-sQC and TG270-pQC. */
final class Tg270Visual {
  private static final int LEVELS = 18;
  private static final int BAR_PERIOD = 6;
  private static final int SIDE = 87;
  private static final int TOP = 62;
  private static final int CELL = 50;
  private static final int MIDDLE_COLUMN = 8;
  private static final int[] PERIODS = {18, 12, 6, 4};

  private Tg270Visual() {}

  static void simple(Sheet sheet) {
    sheet.fill(sheet.whole(), sheet.level(128));
    for (int i = 0; i < LEVELS; i++) {
      int row = i / 6;
      int x = 48 + 160 * (row == 1 ? 5 - i % 6 : i % 6);
      int y = 96 + 160 * row;
      int level = 15 * i;
      sheet.fill(sheet.box(x, y, 128, 128), sheet.level(level));
      target(sheet, sheet.box(x + 16, y + 16, 33, 32), level, level == 0 ? 3 : -5);
      target(sheet, sheet.box(x + 80, y + 80, 33, 32), level, level == 255 ? -3 : 5);
    }
    for (int i = 0; i < 3; i++) {
      sheet.fill(sheet.box(128 + 256 * i, 640, 256, 256), sheet.level(Math.min(255, 128 * i)));
    }
    Rectangle ramp = sheet.box(0, 961, 897, 63);
    sheet.shade(ramp, (x, y) -> sheet.shade(x / (ramp.width - 1.0)));
    sheet.bars(sheet.box(897, 961, 63, 63), true, 2, 0, sheet.level(255));
    sheet.bars(sheet.box(961, 961, 63, 63), false, 2, 0, sheet.level(255));
  }

  /** Faint vertical bars on a level. */
  static void target(Sheet sheet, Rectangle box, int level, int contrast) {
    sheet.bars(box, true, BAR_PERIOD, sheet.level(level + contrast), sheet.level(level));
  }

  static void physicist(Sheet sheet) {
    sheet.fill(sheet.whole(), sheet.level(128));
    for (int band = 0; band < LEVELS; band++) {
      for (int column = 0; column <= 2 * MIDDLE_COLUMN; column++) {
        modulated(sheet, band, column);
      }
    }
    strip(sheet, 0, 64, 0, 128);
    strip(sheet, Sheet.UNITS - TOP, 191, 128, 255);
    ramp(sheet, 0, false, 2);
    ramp(sheet, Sheet.UNITS - SIDE, true, 1.5);
  }

  private static void modulated(Sheet sheet, int band, int column) {
    int fromEdge = Math.min(column, 2 * MIDDLE_COLUMN - column);
    int swing = column == MIDDLE_COLUMN ? 0 : fromEdge < PERIODS.length ? 4 : 1;
    int middle = Math.max(swing, Math.min(255 - swing, 15 * band));
    sheet.bars(
        sheet.box(SIDE + CELL * column, TOP + CELL * band, CELL, CELL),
        column > MIDDLE_COLUMN,
        PERIODS[fromEdge % PERIODS.length],
        sheet.level(middle + swing),
        sheet.level(middle - swing));
  }

  private static void strip(Sheet sheet, int top, int level, int dark, int light) {
    sheet.fill(sheet.box(SIDE, top, Sheet.UNITS - 2 * SIDE, TOP), sheet.level(level));
    for (int offset : List.of(-6, -4, -2, 2, 4, 6)) {
      sheet.bars(
          sheet.box(SIDE + CELL * (MIDDLE_COLUMN + offset), top + (TOP - CELL) / 2, CELL, CELL),
          offset > 0,
          Math.abs(offset),
          sheet.level(light),
          sheet.level(dark));
    }
  }

  /** A ramp whose middle half carries a ripple of three levels. */
  private static void ramp(Sheet sheet, int left, boolean falling, double pixelsPerRadian) {
    Rectangle box = sheet.box(left, 0, SIDE, Sheet.UNITS);
    sheet.shade(
        box,
        (x, y) -> {
          double along = (falling ? box.height - 1 - y : y) / (box.height - 1.0);
          boolean rippled = 4 * x >= box.width && 4 * x < 3 * box.width;
          return sheet.shade(
              along * 1031 / 1024 + (rippled ? 3 * Math.sin(y / pixelsPerRadian) / 255 : 0));
        });
  }
}
