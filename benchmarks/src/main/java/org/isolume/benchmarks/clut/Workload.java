package org.isolume.benchmarks.clut;

import java.awt.color.ColorSpace;
import java.awt.color.ICC_Profile;
import java.util.Random;
import org.isolume.core.clut.Tile;
import org.isolume.testing.SampleLinks;

/** A transform and a frame to put through it. The pixels are random but for {@link #SMOOTH}. */
public enum Workload {
  /** A link of 33 points with curves. */
  LINK,
  SMOOTH,
  GRID_65,
  /** Curves as steep at black as a real calibration's, which registers cannot hold. */
  STEEP_CURVES,
  /** The JDK's sRGB and linear RGB profiles. */
  MATRIX_PAIR;

  static final Tile FRAME = new Tile(0, 0, 1000, 1000);

  byte[][] profiles() {
    return switch (this) {
      case LINK, SMOOTH -> new byte[][] {SampleLinks.deviceLink(33)};
      case GRID_65 -> new byte[][] {SampleLinks.deviceLink(65)};
      case STEEP_CURVES -> new byte[][] {SampleLinks.steepLink(33)};
      case MATRIX_PAIR ->
          new byte[][] {
            ICC_Profile.getInstance(ColorSpace.CS_LINEAR_RGB).getData(),
            ICC_Profile.getInstance(ColorSpace.CS_sRGB).getData()
          };
    };
  }

  byte[] pixels(int bits) {
    int width = bits / 8;
    byte[] pixels = new byte[FRAME.pixels() * 3 * width];
    new Random(1).nextBytes(pixels);
    for (int i = 0; this == SMOOTH && i < pixels.length; i++) {
      int x = i / (3 * width) % FRAME.width();
      int y = i / (3 * width) / FRAME.width();
      int channel = i / width % 3;
      pixels[i] = (byte) ((x * channel + y * (2 - channel)) / 8);
    }
    return pixels;
  }
}
