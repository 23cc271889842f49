package org.isolume.core.clut;

import org.isolume.core.BadInputException;
import org.isolume.core.clut.internal.block.Packing;

/**
 * How pixels lie in memory. Samples of more than 8 bits take two bytes, the low one first.
 *
 * @param colors 1 for gray, 3 for RGB
 * @param alpha whether a straight (not premultiplied) alpha sample follows the colours
 * @param planar whether each channel is a plane of its own
 */
public record PixelLayout(int colors, boolean alpha, int bits, boolean planar) {
  public PixelLayout {
    if (colors != 1 && colors != 3) {
      throw new BadInputException("A pixel has 1 or 3 colour channels, not " + colors + ".");
    }
    if (bits < 8 || bits > 16) {
      throw new BadInputException("A sample has 8 to 16 bits, not " + bits + ".");
    }
  }

  public static PixelLayout gray(int bits) {
    return new PixelLayout(1, false, bits, false);
  }

  public static PixelLayout rgb(int bits) {
    return new PixelLayout(3, false, bits, false);
  }

  public int channels() {
    return alpha ? colors + 1 : colors;
  }

  public int sampleBytes() {
    return bits > 8 ? 2 : 1;
  }

  public int pixelBytes() {
    return channels() * sampleBytes();
  }

  public int maxLevel() {
    return (1 << bits) - 1;
  }

  Packing packing() {
    return new Packing(channels(), sampleBytes(), planar);
  }
}
