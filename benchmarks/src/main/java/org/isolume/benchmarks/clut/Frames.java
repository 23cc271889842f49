package org.isolume.benchmarks.clut;

import java.awt.image.Raster;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.isolume.core.clut.Tile;
import org.isolume.core.image.ImageFile;

/** The frames that the engines are timed on: interleaved RGB of four megapixels. */
final class Frames {
  static final int SIDE = 2048;
  static final Tile TILE = new Tile(0, 0, SIDE, SIDE);

  private Frames() {}

  /**
   * A picture with a photograph's statistics, at 16 bits: detail of equal strength in every octave,
   * less of it in colour than in brightness, shadows, clipped highlights, and a sensor's noise.
   */
  static byte[] photograph() {
    SplittableRandom random = new SplittableRandom(1);
    float[] brightness = field(random, 1);
    float[] warmth = field(random, 0.7);
    float[] greenness = field(random, 0.7);
    ByteBuffer pixels = ByteBuffer.allocate(6 * TILE.pixels()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < TILE.pixels(); i++) {
      double level = Math.max(0.02, 0.5 + 0.15 * brightness[i]);
      double warm = 0.16 * warmth[i] + 0.08;
      double green = 0.06 * greenness[i];
      for (double tint : new double[] {warm - green, green, -warm - green}) {
        pixels.putChar(word(level * (1 + tint) + 0.01 * (random.nextDouble() - 0.5)));
      }
    }
    return pixels.array();
  }

  /** A file's picture, repeated to fill the frame. Eight-bit samples get random low bits. */
  static byte[] of(Path file) throws IOException {
    ImageFile image = ImageFile.read(Files.readAllBytes(file), file.toString());
    Raster raster = image.samples();
    SplittableRandom random = new SplittableRandom(1);
    double max = (1 << image.bits()) - 1;
    ByteBuffer pixels = ByteBuffer.allocate(6 * TILE.pixels()).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < 3 * TILE.pixels(); i++) {
      int x = i / 3 % SIDE % raster.getWidth();
      int y = i / 3 / SIDE % raster.getHeight();
      int sample = raster.getSample(x, y, raster.getNumBands() < 3 ? 0 : i % 3);
      pixels.putChar(word((sample + 0.98 * (random.nextDouble() - 0.5)) / max));
    }
    return pixels.array();
  }

  static byte[] noise(int bits) {
    byte[] pixels = new byte[3 * TILE.pixels() * bits / 8];
    new SplittableRandom(1).nextBytes(pixels);
    return pixels;
  }

  static byte[] toEightBits(byte[] wide) {
    byte[] narrow = new byte[wide.length / 2];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (byte) ((((wide[2 * i + 1] & 0xFF) << 8 | (wide[2 * i] & 0xFF)) + 128) / 257);
    }
    return narrow;
  }

  static int colors(byte[] narrow) {
    BitSet seen = new BitSet();
    for (int i = 0; i < narrow.length; i += 3) {
      seen.set((narrow[i] & 0xFF) << 16 | (narrow[i + 1] & 0xFF) << 8 | (narrow[i + 2] & 0xFF));
    }
    return seen.cardinality();
  }

  /** Where the children of the benchmark find the picture. */
  static Path path(Path folder, int bits) {
    return folder.resolve("picture" + bits + ".raw");
  }

  private static char word(double value) {
    return (char) Math.round(65_535 * Math.max(0, Math.min(1, value)));
  }

  /** Random values, doubled in size again and again, with more added each time. */
  private static float[] field(SplittableRandom random, double persistence) {
    float[] values = new float[4 * 4];
    double strength = 1;
    for (int side = 8; side <= SIDE; side *= 2) {
      float[] finer = new float[side * side];
      int half = side / 2;
      for (int i = 0; i < finer.length; i++) {
        int x = i % side;
        int y = i / side;
        int up = y / 2 * half;
        int down = (y + 1) / 2 % half * half;
        int right = (x + 1) / 2 % half;
        float mean =
            (values[up + x / 2] + values[up + right] + values[down + x / 2] + values[down + right])
                / 4;
        finer[i] = (float) (mean + strength * random.nextDouble(-1, 1));
      }
      values = finer;
      strength *= side < 512 ? persistence : persistence / 2;
    }
    return values;
  }
}
