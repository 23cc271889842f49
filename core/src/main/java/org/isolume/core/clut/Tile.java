package org.isolume.core.clut;

import org.isolume.core.BadInputException;
import org.isolume.core.Text;

/** A rectangle of an image. Its place keeps the dither pattern whole across tiles. */
public record Tile(int left, int top, int width, int height) {
  public Tile {
    if (left < 0
        || top < 0
        || width < 1
        || height < 1
        || (long) width * height > Integer.MAX_VALUE / 8) {
      throw new BadInputException(
          Text.format(
              "There can be no frame of %d by %d pixels at %d, %d.", width, height, left, top));
    }
  }

  public int pixels() {
    return width * height;
  }
}
