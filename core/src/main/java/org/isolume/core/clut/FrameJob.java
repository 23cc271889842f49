package org.isolume.core.clut;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Moves the pixels of one frame through a kernel, block by block. */
final class FrameJob {
  private static final ThreadLocal<byte[]> STAGING =
      ThreadLocal.withInitial(() -> new byte[8 * Block.PIXELS]);
  private static final int[] THRESHOLDS = IntStream.range(0, 256).map(FrameJob::bayer).toArray();

  private final Conversion conversion;
  private final PixelLayout in;
  private final PixelLayout out;
  private final Tile tile;
  private final ByteBuffer source;
  private final byte[] target;

  FrameJob(Conversion conversion, Tile tile, ByteBuffer source, byte[] target) {
    this.conversion = conversion;
    this.in = conversion.input();
    this.out = conversion.output();
    this.tile = tile;
    this.source = source.slice();
    this.target = target;
  }

  /** Gives the largest input sample, at once, if that is out of range; otherwise zero. */
  int run(Kernel kernel, Block block, int from, int to) {
    byte[] staging = STAGING.get();
    for (int start = from; start < to; start += Block.PIXELS) {
      int count = Math.min(Block.PIXELS, to - start);
      byte[] raw = in.packed() ? block.in : staging;
      int largest = fetch(raw, start, count);
      if (largest > in.maxLevel()) {
        return largest;
      }
      if (!in.packed()) {
        pack(raw, block.in, count);
      }
      if (count < Block.PIXELS) {
        // Kernels may work on the whole block, and another frame's samples could be out of range.
        Arrays.fill(block.in, count * in.colors() * in.sampleBytes(), block.in.length, (byte) 0);
      }
      kernel.run(block, count);
      if (out.packed() && !conversion.dither()) {
        System.arraycopy(block.out, 0, target, start * out.pixelBytes(), count * out.pixelBytes());
      } else {
        unpack(block.out, start, count);
        if (in.alpha()) {
          copyAlpha(raw, start, count);
        }
      }
    }
    return 0;
  }

  /** Copies a block's samples in the input's own order, and gives the largest if it matters. */
  private int fetch(byte[] raw, int start, int count) {
    int width = in.sampleBytes();
    if (in.planar()) {
      for (int c = 0; c < in.channels(); c++) {
        source.get((c * tile.pixels() + start) * width, raw, c * count * width, count * width);
      }
    } else {
      source.get(start * in.pixelBytes(), raw, 0, count * in.pixelBytes());
    }
    int largest = 0;
    if (in.bits() % 8 != 0) {
      for (int i = 0; i < count * in.channels(); i++) {
        largest = Math.max(largest, Block.sample(raw, i, 2));
      }
    }
    return largest;
  }

  private void pack(byte[] raw, byte[] packed, int count) {
    int width = in.sampleBytes();
    int step = step(in);
    int colors = in.colors();
    for (int c = 0; c < colors; c++) {
      int first = index(in, count, 0, c);
      for (int i = 0; i < count; i++) {
        Block.setSample(packed, colors * i + c, width, Block.sample(raw, first + i * step, width));
      }
    }
  }

  private void unpack(byte[] packed, int start, int count) {
    int width = out.sampleBytes();
    int step = step(out);
    int colors = out.colors();
    for (int c = 0; c < colors; c++) {
      int first = index(out, tile.pixels(), start, c);
      if (conversion.dither()) {
        dither(packed, c, first, start, count);
      } else {
        for (int i = 0; i < count; i++) {
          Block.setSample(
              target, first + i * step, width, Block.sample(packed, colors * i + c, width));
        }
      }
    }
  }

  /** All channels share a threshold, so that gray stays gray. */
  private void dither(byte[] packed, int channel, int first, int start, int count) {
    int x = start % tile.width();
    int y = start / tile.width();
    for (int i = 0; i < count; i++) {
      int threshold = THRESHOLDS[((tile.top() + y) & 15) * 16 + ((tile.left() + x) & 15)];
      int fine = Block.sample(packed, out.colors() * i + channel, 2);
      Block.setSample(
          target,
          first + i * step(out),
          out.sampleBytes(),
          (fine * out.maxLevel() + threshold) / 65_535);
      if (++x == tile.width()) {
        x = 0;
        y++;
      }
    }
  }

  private void copyAlpha(byte[] raw, int start, int count) {
    int from = index(in, count, 0, in.colors());
    int to = index(out, tile.pixels(), start, out.colors());
    double scale = out.maxLevel() / (double) in.maxLevel();
    for (int i = 0; i < count; i++) {
      int alpha = Block.sample(raw, from + i * step(in), in.sampleBytes());
      Block.setSample(target, to + i * step(out), out.sampleBytes(), (int) (alpha * scale + 0.5));
    }
  }

  private static int index(PixelLayout layout, int pixels, int pixel, int channel) {
    return layout.planar() ? channel * pixels + pixel : pixel * layout.channels() + channel;
  }

  private static int step(PixelLayout layout) {
    return layout.planar() ? 1 : layout.channels();
  }

  /** A cell of the 16 × 16 Bayer matrix, scaled to 16 bits. */
  private static int bayer(int cell) {
    int rank = 0;
    for (int bit = 0; bit < 4; bit++) {
      int x = (cell >> bit) & 1;
      int y = (cell >> (4 + bit)) & 1;
      rank = 4 * rank + 2 * (x ^ y) + y;
    }
    return 256 * rank + 128;
  }
}
