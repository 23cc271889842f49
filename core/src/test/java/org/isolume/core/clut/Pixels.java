package org.isolume.core.clut;

import java.nio.ByteBuffer;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.pipeline.Pipeline;

/** Frames for tests, and their distance from the reference evaluator. */
final class Pixels {
  private Pixels() {}

  /** Random samples, with a share of neutral pixels and of samples at either end of the range. */
  static byte[] noise(PixelLayout layout, int pixels) {
    Random random = new Random(1);
    byte[] bytes = new byte[pixels * layout.pixelBytes()];
    for (int i = 0; i < pixels; i++) {
      int kind = random.nextInt(16);
      int level = 0;
      for (int c = 0; c < layout.channels(); c++) {
        if (kind != 0 || c == 0) {
          level = random.nextInt(layout.maxLevel() + 1);
        }
        if (kind == 1 && random.nextBoolean()) {
          level = random.nextInt(2) * layout.maxLevel();
        }
        int dimmed = kind == 2 ? level >> 5 : level;
        PixelBlock.setSample(bytes, index(layout, pixels, i, c), layout.sampleBytes(), dimmed);
      }
    }
    return bytes;
  }

  /** Through the given steps, whether or not they are warm. */
  static byte[] apply(Pipeline pipeline, Conversion conversion, byte[] in, Steps steps) {
    int pixels = in.length / conversion.input().pixelBytes();
    byte[] out = new byte[pixels * conversion.output().pixelBytes()];
    new FrameJob(conversion, new Tile(0, 0, pixels, 1), ByteBuffer.wrap(in), out)
        .run(FrameKernel.of(pipeline, conversion).step().apply(steps), 0, pixels);
    return out;
  }

  static byte[] apply(Pipeline pipeline, Conversion conversion, byte[] in) {
    int pixels = in.length / conversion.input().pixelBytes();
    byte[] out = new byte[pixels * conversion.output().pixelBytes()];
    new CompiledTransform(pipeline, conversion)
        .apply(new Tile(0, 0, pixels, 1), ByteBuffer.wrap(in), out);
    return out;
  }

  /** In levels, over the colours and alpha. */
  static int worst(Pipeline pipeline, Conversion conversion, byte[] in, byte[] out) {
    PixelLayout from = conversion.input();
    PixelLayout to = conversion.output();
    int pixels = in.length / from.pixelBytes();
    int worst = 0;
    double[] values = new double[4];
    for (int i = 0; i < pixels; i++) {
      for (int c = 0; c < 4; c++) {
        int channel = c == 3 ? from.channels() - 1 : c % from.colors();
        values[c] = sample(in, from, pixels, i, channel) / (double) from.maxLevel();
      }
      pipeline.applyInPlace(values, 1);
      for (int c = 0; c < to.channels(); c++) {
        int wanted = PixelBlock.level(values[c == to.colors() ? 3 : c], to.maxLevel());
        worst = Math.max(worst, Math.abs(wanted - sample(out, to, pixels, i, c)));
      }
    }
    return worst;
  }

  static int worstByte(byte[] a, byte[] b) {
    return IntStream.range(0, a.length)
        .map(i -> Math.abs((a[i] & 255) - (b[i] & 255)))
        .max()
        .orElseThrow();
  }

  static Conversion rgb(int inBits, int outBits) {
    return new Conversion(PixelLayout.rgb(inBits), PixelLayout.rgb(outBits), false);
  }

  private static int sample(byte[] bytes, PixelLayout layout, int pixels, int pixel, int channel) {
    return PixelBlock.sample(bytes, index(layout, pixels, pixel, channel), layout.sampleBytes());
  }

  private static int index(PixelLayout layout, int pixels, int pixel, int channel) {
    return layout.planar() ? channel * pixels + pixel : pixel * layout.channels() + channel;
  }
}
