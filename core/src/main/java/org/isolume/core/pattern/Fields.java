package org.isolume.core.pattern;

import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.List;
import org.isolume.core.Text;

/** The patterns that are measured with a meter. They follow the screen's shape. */
final class Fields {
  private static final double MEASURED_AREA = 0.1;
  private static final int CORNER_GAP = 3;

  private Fields() {}

  /** TG18-LN, numbered from 1. */
  static void luminance(Sheet sheet, int number) {
    sheet.fill(sheet.whole(), sheet.level(153, 2457));
    sheet.fill(center(sheet), sheet.level(15 * (number - 1)));
  }

  /** TG18-UN, at 10 or 80 percent. */
  static void uniform(Sheet sheet, int percent) {
    sheet.fill(sheet.whole(), percent == 10 ? sheet.level(26, 410) : sheet.level(204, 3276));
  }

  /** TG18-UNL. */
  static void uniformWithOutlines(Sheet sheet, int percent) {
    uniform(sheet, percent);
    Rectangle center = center(sheet);
    List<Rectangle> places = new ArrayList<>(List.of(center));
    for (int x : List.of(CORNER_GAP, sheet.width() - CORNER_GAP - center.width)) {
      for (int y : List.of(CORNER_GAP, sheet.height() - CORNER_GAP - center.height)) {
        places.add(new Rectangle(x, y, center.width, center.height));
      }
    }
    for (Rectangle place : places) {
      place.grow(1, 1);
      sheet.frame(place, 1, sheet.level(128));
    }
  }

  /** TG270-ULN. */
  static void ninths(Sheet sheet, int level) {
    sheet.fill(sheet.whole(), sheet.level(level));
    int line = sheet.level(level < 128 ? level + 45 : level - 90);
    for (int at : List.of(340, 682)) {
      sheet.fill(new Rectangle(at * sheet.width() / Sheet.UNITS, 0, 2, sheet.height()), line);
      sheet.fill(new Rectangle(0, at * sheet.height() / Sheet.UNITS, sheet.width(), 2), line);
    }
    sheet.letter(
        new Rectangle(0, sheet.pixels(10), sheet.width(), Math.max(7, sheet.pixels(14))),
        Text.format("ULN %03d", level),
        line);
  }

  /** Horizontal bars from black at the top to white (PS3.14 D.2). */
  static void hardcopyBars(Sheet sheet, int count) {
    double step = sheet.level(255, 4095) / (count - 1.0);
    sheet.shade(
        sheet.whole(), (x, y) -> (int) Math.round(step * Math.floorDiv(y * count, sheet.height())));
  }

  /** A tenth of the screen: a square, or the screen's own shape where squares would overlap. */
  private static Rectangle center(Sheet sheet) {
    int width = (int) Math.round(Math.sqrt(MEASURED_AREA * sheet.width() * sheet.height()));
    int height = width;
    if (2 * (width + CORNER_GAP + 1) > Math.min(sheet.width(), sheet.height())) {
      width = (int) Math.round(Math.sqrt(MEASURED_AREA) * sheet.width());
      height = (int) Math.round(Math.sqrt(MEASURED_AREA) * sheet.height());
    }
    return new Rectangle((sheet.width() - width) / 2, (sheet.height() - height) / 2, width, height);
  }
}
