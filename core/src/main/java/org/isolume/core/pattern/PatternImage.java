package org.isolume.core.pattern;

import org.isolume.core.render.Picture;

/**
 * A drawn pattern.
 *
 * @param bits 8 or 12
 * @param white the level that is shown as full white: 255, 4095, or 4080 where a 12-bit pattern
 *     holds 16 times the 8-bit levels
 * @param levels row by row
 */
@SuppressWarnings("ArrayRecordComponent") // Pixels are too many to copy.
public record PatternImage(int width, int height, int bits, int white, char[] levels) {
  public int level(int x, int y) {
    return levels[y * width + x];
  }

  /** With white at the top of 16 bits. */
  public Picture toPicture() {
    Picture picture = new Picture(width, height, 1);
    for (int i = 0; i < levels.length; i++) {
      picture.samples()[i] = (char) ((levels[i] * Picture.WHITE + white / 2) / white);
    }
    return picture;
  }
}
