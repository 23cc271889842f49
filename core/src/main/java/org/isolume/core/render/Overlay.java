package org.isolume.core.render;

import java.util.BitSet;

/** A bitmap laid on the image (PS3.3 C.9.2), with its corner at a pixel counted from 0. */
public record Overlay(int left, int top, int width, int height, BitSet bits) {
  boolean covers(int x, int y) {
    return x >= left
        && y >= top
        && x - left < width
        && y - top < height
        && bits.get((y - top) * width + x - left);
  }

  /** White where a bit is set, on an image of this size. */
  Picture mask(int imageWidth, int imageHeight) {
    Picture mask = new Picture(imageWidth, imageHeight, 1);
    for (int i = bits.nextSetBit(0); i >= 0 && i / width < height; i = bits.nextSetBit(i + 1)) {
      int x = left + i % width;
      int y = top + i / width;
      if (x >= 0 && y >= 0 && x < imageWidth && y < imageHeight) {
        mask.samples()[y * imageWidth + x] = Picture.WHITE;
      }
    }
    return mask;
  }
}
