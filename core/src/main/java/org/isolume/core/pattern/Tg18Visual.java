package org.isolume.core.pattern;

import java.awt.Rectangle;

/** TG18-CT, TG18-MP and TG18-AD. */
final class Tg18Visual {
  static final int PATCH = 102;

  private static final int[] CT_LEVELS = {
    8, 24, 56, 104, 40, 72, 120, 168, 88, 136, 184, 216, 152, 200, 232, 248
  };
  private static final int RAMPS = 16;
  private static final int RAMP_STEPS = 256;
  private static final int AD_CELLS = 7;

  private Tg18Visual() {}

  static void contrast(Sheet sheet) {
    sheet.fill(sheet.whole(), sheet.level(128));
    for (int i = 0; i < CT_LEVELS.length; i++) {
      int level = CT_LEVELS[i];
      int x = 231 + 153 * (i % 4);
      int y = 231 + 153 * (i / 4);
      cornerPatch(sheet, x, y, level);
      Rectangle disc = sheet.box(x + 34, y + 34, 34, 34);
      double radius = disc.width / 2.0;
      sheet.shade(
          disc,
          (u, v) -> {
            double across = u + 0.5 - radius;
            boolean inside = Math.hypot(across, v + 0.5 - disc.height / 2.0) <= radius;
            return sheet.level(!inside ? level : across < 0 ? level - 2 : level + 2);
          });
    }
  }

  /** A patch with corners four levels above and below it. */
  static void cornerPatch(Sheet sheet, int x, int y, int level) {
    int far = PATCH - 10;
    sheet.fill(sheet.box(x, y, PATCH, PATCH), sheet.level(level));
    sheet.fill(sheet.box(x, y, 10, 10), sheet.level(level + 4));
    sheet.fill(sheet.box(x + far, y + far, 10, 10), sheet.level(level + 4));
    sheet.fill(sheet.box(x + far, y, 10, 10), sheet.level(level - 4));
    sheet.fill(sheet.box(x, y + far, 10, 10), sheet.level(level - 4));
  }

  static void bitDepth(Sheet sheet) {
    sheet.fill(sheet.whole(), sheet.level(16));
    Rectangle ramps = sheet.box(128, 128, 768, 768);
    ramps.grow(1, 1);
    sheet.frame(ramps, 1, sheet.level(32));
    for (int k = 0; k < RAMPS; k++) {
      Rectangle ramp = sheet.box(128 + 48 * k, 128, 48, 768);
      int first = RAMP_STEPS * k;
      int tick = k < RAMPS / 2 ? RAMP_STEPS : -RAMP_STEPS;
      sheet.shade(
          ramp,
          (x, y) -> {
            int step = y * RAMP_STEPS / ramp.height;
            int before = Math.floorDiv((y - 1) * RAMP_STEPS, ramp.height);
            int length = step >> 4 != before >> 4 ? 5 : step >> 2 != before >> 2 ? 3 : 0;
            int level = first + step + (length > 0 && x < sheet.pixels(length) ? tick : 0);
            return sheet.level(level >> 4, level);
          });
    }
  }

  static void ambient(Sheet sheet) {
    int outline = sheet.level(12, 200);
    for (int i = 0; i < AD_CELLS * AD_CELLS; i++) {
      Rectangle cell = sheet.box(302 + 60 * (i % AD_CELLS), 302 + 60 * (i / AD_CELLS), 60, 60);
      sheet.frame(cell, 1, outline);
      cell.grow(-1, -1);
      int on = 4 * (i + 1);
      sheet.bars(cell, false, 4, 0, sheet.level((int) Math.round(on * 255.0 / 4095), on));
    }
    for (int i = 0; i < AD_CELLS; i++) {
      sheet.letter(sheet.box(302 + 60 * i, 278, 60, 14), String.valueOf(i + 1), outline);
      sheet.letter(sheet.box(262, 325 + 60 * i, 36, 14), String.valueOf(AD_CELLS * i), outline);
    }
  }
}
