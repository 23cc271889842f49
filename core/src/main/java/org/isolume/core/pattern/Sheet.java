package org.isolume.core.pattern;

import java.awt.BasicStroke;
import java.awt.Rectangle;
import java.awt.Shape;
import java.util.List;
import java.util.function.IntBinaryOperator;
import org.isolume.core.BadInputException;
import org.isolume.core.render.Coverage;
import org.isolume.core.render.Lettering;
import org.isolume.core.render.Picture;

/**
 * What a pattern is drawn on. Patterns are laid out on a square of 1024 units, which is scaled to
 * the shorter side and centred; lines and bar periods are in pixels, and so are never blurred.
 */
final class Sheet {
  static final int UNITS = 1024;

  private final Picture picture;
  private final int bits;
  private final Layout layout;

  Sheet(int width, int height, int bits) {
    TestPattern.requireSize(width, height);
    if (bits != 8 && bits != 12) {
      throw new BadInputException("A pattern has 8 or 12 bits, not " + bits + ".");
    }
    picture = new Picture(width, height, 1);
    layout = new Layout(width, height);
    this.bits = bits;
  }

  int width() {
    return picture.width();
  }

  int height() {
    return picture.height();
  }

  Rectangle whole() {
    return new Rectangle(width(), height());
  }

  /** The pixels of a box that is given in units. */
  Rectangle box(int x, int y, int width, int height) {
    return layout.box(x, y, width, height);
  }

  /** A length in units, as at least one pixel. */
  int pixels(int units) {
    return layout.pixels(units);
  }

  /** An 8-bit level at this sheet's depth. */
  int level(int eightBit) {
    return eightBit << (bits - 8);
  }

  /** The one of two levels that is for this sheet's depth. */
  int level(int eightBit, int twelveBit) {
    return bits == 8 ? eightBit : twelveBit;
  }

  /** A share from 0 to 1 of the way to 8-bit white, as finely as the depth allows. */
  int shade(double share) {
    return (int) Math.round(Math.max(0, Math.min(1, share)) * level(255));
  }

  void fill(Rectangle box, int level) {
    shade(box, (x, y) -> level);
  }

  /** Sets each pixel from its place in the box. */
  void shade(Rectangle box, IntBinaryOperator level) {
    Rectangle inside = box.intersection(whole());
    for (int y = inside.y; y < inside.y + inside.height; y++) {
      for (int x = inside.x; x < inside.x + inside.width; x++) {
        picture.samples()[y * width() + x] = (char) level.applyAsInt(x - box.x, y - box.y);
      }
    }
  }

  /** Bars that start with the first level, with a period in pixels. */
  void bars(Rectangle box, boolean vertical, int period, int first, int second) {
    shade(box, (x, y) -> (vertical ? x : y) % period < period / 2 ? first : second);
  }

  /** A frame just inside the box. */
  void frame(Rectangle box, int thickness, int level) {
    fill(new Rectangle(box.x, box.y, box.width, thickness), level);
    fill(new Rectangle(box.x, box.y + box.height - thickness, box.width, thickness), level);
    fill(new Rectangle(box.x, box.y, thickness, box.height), level);
    fill(new Rectangle(box.x + box.width - thickness, box.y, thickness, box.height), level);
  }

  /** Bold capitals or digits as high as the box and centred in it, with hard edges. */
  void letter(Rectangle box, String text, int level) {
    Lettering lettering = Lettering.of(text);
    double size = box.height / Lettering.CAP_HEIGHT;
    Shape outline =
        lettering.at(box.getCenterX() - lettering.width() * size / 2, box.getMaxY(), size);
    for (Shape part :
        List.of(outline, new BasicStroke(box.height / 14f).createStrokedShape(outline))) {
      Coverage.of(part, width(), height(), false).paint(picture, new int[] {level}, 1);
    }
  }

  PatternImage finish(int twelveBitWhite) {
    return new PatternImage(width(), height(), bits, level(255, twelveBitWhite), picture.samples());
  }
}
