package org.isolume.core.clut;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.isolume.core.clut.internal.block.Step;
import org.isolume.core.clut.internal.steps.ScalarSteps;
import org.isolume.core.clut.internal.steps.Steps;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.testing.SampleLinks;
import org.junit.jupiter.api.Test;

class ColorCacheTest {
  private static final Pipeline LINK = IccProfile.read(SampleLinks.steepLink(9), "link").link();

  @Test
  void theCacheChangesNoPixelWhetherItIsEmptyOrFull() {
    for (boolean alpha : new boolean[] {false, true}) {
      PixelLayout layout = new PixelLayout(3, alpha, 8, false);
      Conversion conversion = new Conversion(layout, layout, false);
      CompiledTransform transform = new CompiledTransform(LINK, conversion);
      Tile tile = new Tile(0, 0, 1001, 601);
      Random random = new Random(1);
      // Few colours, among them those without blue and those that share a place; then noise.
      for (int mask : new int[] {0xC7, 0xC7, 0xFF, 0xFF, 0x07}) {
        byte[] in = new byte[tile.pixels() * layout.pixelBytes()];
        random.nextBytes(in);
        for (int i = 0; i < in.length; i++) {
          in[i] &= (byte) mask;
        }
        byte[] wanted = Pixels.apply(LINK, conversion, in, Steps.SCALAR);
        transform.apply(tile, ByteBuffer.wrap(in), in);
        assertThat(Arrays.mismatch(in, wanted)).as("mask %x", mask).isNegative();
      }
    }
  }

  @Test
  void aColourThatHasBeenMetDoesNotGoThroughTheKernelAgain() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 512);
    byte[] in = new byte[3 * tile.pixels()];
    Random random = new Random(1);
    for (int i = 0; i < in.length; i++) {
      in[i] = (byte) (100 + random.nextInt(16));
    }
    ColorCache cache = new ColorCache(LINK, conversion.input());
    int[] pixels = {0};
    new FrameJob(conversion, tile, ByteBuffer.wrap(in), new byte[in.length])
        .runCached(cache, Steps.SCALAR, block -> pixels[0] += block.count, 0, tile.pixels());
    assertThat(pixels[0]).isBetween(16 * 16 * 16, 6000);
  }

  @Test
  void besideVectorsTheFirstScreenfulGoesPastTheCacheAndLaterOnesDoNot() {
    int[] pixels = pixelsThroughTheKernel(0x0F, 12);
    assertThat(Arrays.copyOf(pixels, 8)).containsOnly(512 * 512);
    assertThat(pixels[11]).isZero();
  }

  @Test
  void theCacheIsLeftWhileTooManyPixelsMissIt() {
    int[] pixels = pixelsThroughTheKernel(0xFF, 20);
    // Noise meets a colour again for about one pixel in ten, but is hardly looked up any more.
    assertThat(pixels[19]).isGreaterThan(512 * 512 * 99 / 100);
  }

  /**
   * For each of some frames of new random samples, which must come out as the kernel gives them.
   */
  private static int[] pixelsThroughTheKernel(int mask, int frames) {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 512);
    byte[] in = new byte[3 * tile.pixels()];
    byte[] out = new byte[in.length];
    Random random = new Random(1);
    ColorCache cache = new ColorCache(LINK, conversion.input());
    Step kernel = FrameKernel.of(LINK, conversion).step().apply(Steps.SCALAR);
    int[] pixels = new int[frames];
    for (int frame = 0; frame < frames; frame++) {
      random.nextBytes(in);
      for (int i = 0; i < in.length; i++) {
        in[i] &= (byte) mask;
      }
      int at = frame;
      Step counted = Step.inTurn(List.of(kernel, block -> pixels[at] += block.count));
      // Any steps but the shared scalar ones count as vectors.
      new FrameJob(conversion, tile, ByteBuffer.wrap(in), out)
          .runCached(cache, new ScalarSteps(), counted, 0, tile.pixels());
    }
    assertThat(Arrays.mismatch(out, Pixels.apply(LINK, conversion, in, Steps.SCALAR))).isNegative();
    return pixels;
  }

  @Test
  void anEmptyCacheKnowsNoColour() {
    Conversion conversion = Pixels.rgb(8, 8);
    Tile tile = new Tile(0, 0, 512, 256);
    byte[] in = new byte[3 * tile.pixels()];
    for (int i = 0; i < in.length; i++) {
      // Blue 1 first: every colour whose tag an empty entry might have.
      in[i] = (byte) (((i / 3) ^ 0x1_0000) >> (i % 3 * 8));
    }
    assertThat(
            Arrays.mismatch(
                Pixels.apply(LINK, conversion, in),
                Pixels.apply(LINK, conversion, in, Steps.SCALAR)))
        .isNegative();
  }

  @Test
  void theCacheCountsAsMemoryBeforeItIsFilled() {
    assertThat(new CompiledTransform(LINK, Pixels.rgb(8, 8)).bytes())
        .isGreaterThan(ColorCache.BYTES);
    assertThat(new CompiledTransform(LINK, Pixels.rgb(8, 10)).bytes()).isLessThan(ColorCache.BYTES);
  }
}
