package org.isolume.core.clut;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.isolume.core.clut.internal.block.PixelBlock;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.Kernel;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.pipeline.Curve;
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
        setSample(bytes, index(layout, pixels, i, c), layout.sampleBytes(), dimmed);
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

  /** The share of 16-bit pixels that a kernel hands to a more exact one. */
  static double doubtfulShare(Kernel kernel, byte[] in) {
    int[] doubtful = {0};
    apply(kernel, in, block -> doubtful[0] += block.doubtfulCount);
    return doubtful[0] * 6.0 / in.length;
  }

  private static byte[] apply(Kernel kernel, byte[] in, Step last) {
    PixelLayout wide = PixelLayout.rgb(16);
    Steps steps = Steps.SCALAR;
    Step all =
        Step.inTurn(
            List.of(
                steps.split(wide.packing()),
                kernel.step().apply(steps),
                steps.merge(wide.packing()),
                last));
    byte[] out = new byte[in.length];
    new FrameJob(rgb(16, 16), new Tile(0, 0, in.length / 6, 1), ByteBuffer.wrap(in), out)
        .run(all, 0, in.length / 6);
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

  /** Lowers one channel of a pixel to within a few levels of where its output leaves zero. */
  static void moveHalfToTheEdge(Pipeline pipeline, byte[] pixels, PixelLayout layout) {
    int width = layout.sampleBytes();
    double[] color = new double[3];
    for (int pixel = 0; pixel < pixels.length / layout.pixelBytes(); pixel += 2) {
      for (int c = 0; c < 3; c++) {
        color[c] = sample(pixels, 3 * pixel + c, width) / (double) layout.maxLevel();
      }
      int channel = pixel % 3;
      int level = 0;
      for (int step = 1 << (layout.bits() - 1); step > 0; step /= 2) {
        color[channel] = (level + step) / (double) layout.maxLevel();
        level += Curve.clamp(pipeline.apply(color)[channel]) == 0 ? step : 0;
      }
      int beside = Math.min(layout.maxLevel(), level + pixel / 6 % 3);
      setSample(pixels, 3 * pixel + channel, width, beside);
    }
  }

  static int sample(byte[] samples, int index, int width) {
    return PixelBlock.sampleAt(samples, index * width, width);
  }

  static void setSample(byte[] samples, int index, int width, int level) {
    PixelBlock.setSampleAt(samples, index * width, width, level);
  }

  static Conversion rgb(int inBits, int outBits) {
    return new Conversion(PixelLayout.rgb(inBits), PixelLayout.rgb(outBits), false);
  }

  private static int sample(byte[] bytes, PixelLayout layout, int pixels, int pixel, int channel) {
    return sample(bytes, index(layout, pixels, pixel, channel), layout.sampleBytes());
  }

  private static int index(PixelLayout layout, int pixels, int pixel, int channel) {
    return layout.planar() ? channel * pixels + pixel : pixel * layout.channels() + channel;
  }
}
